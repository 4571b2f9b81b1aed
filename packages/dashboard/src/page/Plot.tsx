// The cost of silence against nodes. Positions are percentages, so that its text keeps its size on a phone.
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ConfigResponse } from "lookout-client";
import type { Assessment } from "./assessment";
import { curveOf, type Curve, type Point } from "./curve";
import { count, digits } from "./format";
import { Table, type Column, type Listing } from "./parts";

const PRECISION = 10_000n;

type Staked = Pick<Listing, "staked">;

function percent(share: number): string {
  return `${share.toFixed(2)}%`;
}

function Drawing({ curve, staked, words }: Staked & { curve: Curve; words: string }): JSX.Element {
  const { here, points, last, levels } = curve;
  const top = levels.at(-1) ?? 1n;
  const x = (nodes: number): number => (100 * nodes) / last.nodes;
  const y = (amount: bigint): number => 100 - (100 * Number((amount * PRECISION) / top)) / Number(PRECISION);
  const line = (key: "cost" | "linear"): string => points.map((it) => [x(it.nodes), y(it[key])]).join(" ");
  // An end's label would overlap this deployment's.
  const ends = [0, last.nodes].filter((nodes) => Math.abs(x(nodes) - x(here.nodes)) > 15);
  return (
    <svg class="plot" role="img" aria-label={words}>
      {[0n, ...levels].map((level) => (
        <line class="grid" x1="0" x2="100%" y1={percent(y(level))} y2={percent(y(level))} />
      ))}
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <polyline class="linear" points={line("linear")} />
        <polyline class="cost" points={line("cost")} />
      </svg>
      <line
        class="drop"
        x1={percent(x(here.nodes))}
        x2={percent(x(here.nodes))}
        y1={percent(y(here.cost))}
        y2="100%"
      />
      {levels.map((level) => (
        <text y={percent(y(level))} dy="-4">
          {staked(level)}
        </text>
      ))}
      <circle cx={percent(x(here.nodes))} cy={percent(y(here.cost))} r="6" />
      {[...ends, here.nodes].map((nodes) => (
        <text
          class={nodes === here.nodes ? "here" : undefined}
          x={percent(x(nodes))}
          y="100%"
          dy="20"
          text-anchor={x(nodes) < 15 ? "start" : x(nodes) > 85 ? "end" : "middle"}
        >
          {nodes === here.nodes ? count(nodes, "node") : digits(nodes)}
        </text>
      ))}
    </svg>
  );
}

export function Plot(props: Staked & { config: ConfigResponse; assessment: Assessment }): JSX.Element {
  const { config, assessment, staked } = props;
  const curve = useMemo(() => curveOf(config, assessment), [JSON.stringify(assessment)]);
  if (!curve)
    return (
      <p class="quiet">There is no plot, as the contract's figure follows no formula that this page knows.</p>
    );
  const told = ({ nodes, cost, linear }: Point): string =>
    `${count(nodes, "node")}, silence costs ${assessment.at_most ? "at most " : ""}${staked(cost)}, against ${staked(linear)} under a linear bounty.`;
  const words = `A plot. With this deployment's ${told(curve.here)} With ${told(curve.last)}`;
  const columns: Column<Point>[] = [
    { title: "Nodes", kind: "number", cell: ({ nodes }) => digits(nodes) },
    { title: "This protocol", kind: "number", cell: ({ cost }) => staked(cost) },
    { title: "Linear bounty", kind: "number", cell: ({ linear }) => staked(linear) },
  ];
  return (
    <figure>
      <Drawing curve={curve} staked={staked} words={words} />
      <figcaption class="quiet">
        <span class="key here">This deployment</span> <span class="key cost">This protocol</span>{" "}
        <span class="key linear">A linear bounty: one penalty and the bounty for each node</span>
      </figcaption>
      <details>
        <summary class="quiet">The plot as a table</summary>
        <Table columns={columns} rows={curve.points} />
      </details>
    </figure>
  );
}
