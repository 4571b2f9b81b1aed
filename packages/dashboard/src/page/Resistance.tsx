// What it costs to bribe every node into silence.
import type { JSX } from "preact";
import type { Resistance as Price } from "../client";
import type { Deployment } from "./chain";
import { coins, count } from "./format";
import { Card, Loaded } from "./parts";
import { useLive } from "./useLive";

export function Resistance({ lookout, config }: Deployment): JSX.Element {
  const live = useLive("resistance", () => lookout.resistance());
  const figure = (title: string, price: Price): JSX.Element => (
    <div>
      <dt>{title}</dt>
      <dd>
        <strong>{coins(price.cost_of_silence, config.params.denom)}</strong> with {count(price.nodes, "node")}
      </dd>
    </div>
  );
  return (
    <Card title="Cost of silence">
      <Loaded live={live}>
        {({ now, after_exits, at_most }) => (
          <>
            <dl>
              {figure("Now", now)}
              {figure("After announced exits", after_exits)}
            </dl>
            <p class="quiet">
              {at_most
                ? "At most: this is the price of a known attack on one round, and a cheaper one may exist."
                : "The least that a briber must pay for no node to alert in one round."}
            </p>
          </>
        )}
      </Loaded>
    </Card>
  );
}
