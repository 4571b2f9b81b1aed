// What it costs to bribe every node into silence.
import type { JSX } from "preact";
import type { Resistance as Price, Rules } from "lookout-client";
import type { Assessment } from "./assessment";
import type { Facts } from "./facts";
import { count, printable } from "./format";
import { Card, Figure, Loaded, type Listing } from "./parts";
import { Plot } from "./Plot";

type Props = { facts: Facts } & Pick<Listing, "staked">;

function protocolName(rules: Rules): string {
  if ("lockstep" in rules)
    return rules.lockstep.payout === "burn" ? "Lockstep that burns penalties" : "Lockstep";
  if ("sequential" in rules) return "Sequential";
  return rules.commit_reveal.attested ? "Attested commit-reveal" : "Commit-reveal";
}

function Figures({ facts, staked, assessment }: Props & { assessment: Assessment }): JSX.Element {
  const { now, after_exits: later, at_most: isAtMost, caveats } = assessment;
  const { rules, params } = facts.config;
  const figure = (title: string, price: Price): JSX.Element => (
    <Figure title={title}>
      {isAtMost && "at most "}
      <strong>{staked(price.cost_of_silence)}</strong> with {count(price.nodes, "node")}
    </Figure>
  );
  return (
    <div>
      <dl>
        {figure("Now", now)}
        {figure("After announced exits", later)}
      </dl>
      <p>
        {isAtMost
          ? "At most this per incident, however many rounds it lasts. A cheaper attack may exist."
          : "The least that a briber must pay per incident, however many rounds it lasts."}
      </p>
      <p class="quiet">
        {protocolName(rules)}. A silent node pays {staked(params.penalty)}, and the bounty is{" "}
        {staked(params.bounty ?? "0")}.
      </p>
      {caveats.map((caveat) => (
        <p class="quiet" key={caveat}>
          {printable(caveat)}
        </p>
      ))}
    </div>
  );
}

export function Resistance(props: Props): JSX.Element {
  const { facts, staked } = props;
  return (
    <Card title="Cost of silence" wide>
      <Loaded live={facts.resistance}>
        {(assessment) => (
          <div class="beside">
            <Figures {...props} assessment={assessment} />
            <Plot config={facts.config} assessment={assessment} staked={staked} />
          </div>
        )}
      </Loaded>
    </Card>
  );
}
