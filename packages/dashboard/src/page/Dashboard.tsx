// One deployment: its terms, and a card for each thing that changes.
import type { JSX } from "preact";
import type { Rules } from "../client";
import { Alerts } from "./Alerts";
import { open, type Target } from "./chain";
import { coins } from "./format";
import { Nodes } from "./Nodes";
import { Loaded } from "./parts";
import { Resistance } from "./Resistance";
import { Round } from "./Round";
import { useLive } from "./useLive";

function protocolName(rules: Rules): string {
  if ("lockstep" in rules)
    return rules.lockstep.payout === "burn" ? "Lockstep that burns penalties" : "Lockstep";
  if ("sequential" in rules) return "Sequential";
  return rules.commit_reveal.attested ? "Attested commit-reveal" : "Commit-reveal";
}

export function Dashboard({ target }: { target: Target }): JSX.Element {
  const live = useLive(
    "deployment",
    () => open(target),
    () => true,
  );
  return (
    <Loaded live={live}>
      {(deployment) => {
        const { rules, params } = deployment.config;
        return (
          <>
            <p>
              {protocolName(rules)}. A silent node pays {coins(params.penalty, params.denom)}, and the bounty
              is {coins(params.bounty ?? "0", params.denom)}.
            </p>
            <div class="cards">
              <Resistance {...deployment} />
              <Round {...deployment} />
              <Alerts {...deployment} />
              <Nodes {...deployment} />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
