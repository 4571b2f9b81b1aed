// What it costs to bribe every node into silence.
import type { JSX } from "preact";
import type { Resistance as Price } from "../client";
import { corrected } from "./assessment";
import type { Deployment } from "./chain";
import { coins, count } from "./format";
import { Card, Loaded } from "./parts";
import { useLive } from "./useLive";

export function Resistance({ lookout, config }: Deployment): JSX.Element {
  const live = useLive("resistance", async () => corrected(await lookout.resistance(), config));
  const figure = (title: string, price: Price, atMost: boolean): JSX.Element => (
    <div>
      <dt>{title}</dt>
      <dd>
        {atMost && "at most "}
        <strong>{coins(price.cost_of_silence, config.params.denom)}</strong> with {count(price.nodes, "node")}
      </dd>
    </div>
  );
  return (
    <Card title="Cost of silence">
      <Loaded live={live}>
        {({ now, after_exits, at_most, caveats }) => (
          <>
            <dl>
              {figure("Now", now, at_most)}
              {figure("After announced exits", after_exits, at_most)}
            </dl>
            <p class="quiet">
              {at_most
                ? "At most this per incident, however many rounds it lasts. A cheaper attack may exist."
                : "The least that a briber must pay per incident, however many rounds it lasts."}
            </p>
            {caveats.map((caveat) => (
              <p class="quiet" key={caveat}>
                {caveat}
              </p>
            ))}
          </>
        )}
      </Loaded>
    </Card>
  );
}
