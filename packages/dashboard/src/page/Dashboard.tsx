// One deployment: the verdict, and a card for each thing that it rests on.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Actions } from "./Actions";
import { Admins } from "./Admins";
import { Alerts } from "./Alerts";
import { Banner } from "./Banner";
import { open, type Deployment, type Target } from "./chain";
import { Conditions } from "./conditions";
import type { Facts } from "./facts";
import { Nodes } from "./Nodes";
import { Card, Contained, Loaded } from "./parts";
import { surveyor } from "./read/survey";
import { Resistance } from "./Resistance";
import { Round } from "./Round";
import { coinsIn, type Coins } from "./units";
import { useLive, usePolled } from "./useLive";
import { Awake, Wages } from "./Wages";

export function Dashboard({ target }: { target: Target }): JSX.Element {
  const live = useLive(
    "deployment",
    () => open(target),
    () => true,
  );
  return (
    <Contained>
      <Loaded live={live}>{(deployment) => <Surveyed deployment={deployment} rpc={target.rpc} />}</Loaded>
    </Contained>
  );
}

function Surveyed({ deployment, rpc }: { deployment: Deployment; rpc: string }): JSX.Element {
  // Each denomination that is shown joins these, and the next reading brings its unit.
  const [denoms] = useState(() => new Set<string>());
  const [survey] = useState(() => surveyor(deployment, denoms));
  const facts = usePolled("facts", survey);
  const coins: Coins = (amount, denom) => {
    denoms.add(denom);
    return coinsIn(facts?.units ?? new Map())(amount, denom);
  };
  return (
    <>
      <Banner facts={facts} rpc={rpc} />
      {facts && <Cards deployment={deployment} facts={facts} coins={coins} />}
    </>
  );
}

function Cards(props: { deployment: Deployment; facts: Facts; coins: Coins }): JSX.Element {
  const { deployment, facts, coins } = props;
  const staked = (amount: string | bigint): string => coins(amount, facts.config.params.denom);
  return (
    <div class="cards">
      <Card title="Conditions" wide>
        <Loaded live={facts.watched}>{(watched) => <Conditions watched={watched} coins={coins} />}</Loaded>
      </Card>
      <Actions facts={facts} coins={coins} />
      <Awake facts={facts} />
      <Wages facts={facts} staked={staked} />
      <Admins facts={facts} />
      <Resistance facts={facts} staked={staked} />
      <Round {...deployment} />
      <Alerts lookout={deployment.lookout} staked={staked} />
      <Nodes lookout={deployment.lookout} staked={staked} />
    </div>
  );
}
