// Each condition with its current readings. Text from the chain only ever becomes a text node.
import type { JSX } from "preact";
import { LightClient } from "./LightClient";
import type { Finding, Row, Step, Watched } from "./watched";

/** Writes an amount of a base denomination in display units. */
type Coins = (amount: string, denom: string) => string;

const BADGES: Record<Finding["state"], { word: string; tone: string }> = {
  quiet: { word: "Quiet", tone: "good" },
  holds: { word: "Holds now", tone: "bad" },
  unreadable: { word: "Cannot be read", tone: "warn" },
  unchecked: { word: "Not checked here", tone: "plain" },
};

export function Conditions({ watched, coins }: { watched: Watched; coins: Coins }): JSX.Element {
  const { conditions, troubles, lightClient, basis } = watched;
  return (
    <>
      <ul class="conditions">
        {conditions.map((finding) => (
          <Condition finding={finding} coins={coins} />
        ))}
      </ul>
      {troubles.map((trouble) => (
        <p class="condition-trouble">{trouble}</p>
      ))}
      {lightClient && <LightClient client={lightClient} />}
      {basis && <p class="quiet">{basis}</p>}
    </>
  );
}

function Condition({ finding, coins }: { finding: Finding; coins: Coins }): JSX.Element {
  const { name, state, reason, rule, rows, steps = [], gauge } = finding;
  const { word, tone } = BADGES[state];
  return (
    <li class={`condition is-${state}`}>
      <div class="condition-rule">
        <h3>
          {name} <span class={`badge ${tone}`}>{word}</span>
        </h3>
        {rule && <Rule rule={rule} />}
        {reason && <p class="condition-reason">{reason}</p>}
      </div>
      <div class="condition-values">
        <dl>
          {rows.map((row) => (
            <Reading row={row} coins={coins} />
          ))}
        </dl>
        {gauge !== undefined && <Gauge used={gauge} />}
      </div>
      {steps.length > 0 && <Steps name={name} steps={steps} />}
    </li>
  );
}

function Rule({ rule }: { rule: NonNullable<Finding["rule"]> }): JSX.Element {
  return <p>Alert if {"words" in rule ? rule.words : <code>{rule.expression}</code>}</p>;
}

function Reading({ row: { name, value, origin }, coins }: { row: Row; coins: Coins }): JSX.Element {
  const isLacking = typeof value !== "string" && "lacking" in value;
  const shown =
    typeof value === "string" ? value : isLacking ? value.lacking : coins(value.amount, value.denom);
  return (
    <div class="reading">
      <dt>{name}</dt>
      <dd class={isLacking ? "reading-value is-lacking" : "reading-value"}>
        <bdi>{shown}</bdi>
      </dd>
      <dd class="reading-origin">{origin}</dd>
    </div>
  );
}

function Gauge({ used }: { used: number }): JSX.Element {
  const percent = `${String(Math.floor(used * 100))}%`;
  return (
    <div class="condition-gauge" role="img" aria-label={`${percent} of the limit is used`}>
      <span style={{ width: percent }} />
    </div>
  );
}

function Steps({ name, steps }: { name: string; steps: Step[] }): JSX.Element {
  return (
    <details class="condition-steps">
      <summary aria-label={`The comparisons of ${name}`}>The comparisons</summary>
      <ul>
        {steps.map(({ expression, values, truth }) => (
          <li>
            <code>{expression}</code> is <strong>{String(truth ?? "unknown")}</strong>
            <code class="step-values">{values}</code>
          </li>
        ))}
      </ul>
    </details>
  );
}
