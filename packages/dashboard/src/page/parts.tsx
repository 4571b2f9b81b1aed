// What the dashboard's sections are made of. Text from the chain only ever becomes a text node.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { reasonOf, type Deployment, type Live } from "./chain";
import { printable } from "./format";
import { useLive } from "./useLive";

const REDRAW_MS = 5000;

/** What a card needs that reads its own list. */
export interface Listing extends Pick<Deployment, "lookout"> {
  /** Shows an amount of the stakes' denomination. */
  staked: (amount: string | bigint) => string;
}

export function Card(props: { title: string; wide?: boolean; children: ComponentChildren }): JSX.Element {
  return (
    <section class={props.wide ? "wide" : undefined} aria-label={props.title}>
      <h2>{props.title}</h2>
      <Contained>{props.children}</Contained>
    </section>
  );
}

/** An answer that cannot be drawn must not freeze the rest of the page, with its verdict. */
export function Contained({ children }: { children: ComponentChildren }): JSX.Element {
  const [error, reset] = useErrorBoundary() as [unknown, () => void];
  useEffect(() => {
    const timer = error ? setTimeout(reset, REDRAW_MS) : undefined;
    return () => {
      clearTimeout(timer);
    };
  }, [error]);
  return error ? <p role="alert">A contract's answer makes no sense: {reasonOf(error)}</p> : <>{children}</>;
}

export function Address({ of }: { of: string }): JSX.Element {
  return <span class="address">{printable(of, 130)}</span>;
}

export function Badge(props: { tone?: "good" | "warn" | "bad"; children: ComponentChildren }): JSX.Element {
  return <span class={`badge ${props.tone ?? "plain"}`}>{props.children}</span>;
}

/** A labelled figure, inside a `dl`. */
export function Figure({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <dt>{title}</dt>
      <dd>{children}</dd>
    </div>
  );
}

/** Shows a live value, or that it is loading, and above it any failure to refresh it. */
export function Loaded<T>({
  live,
  children,
}: {
  live: Live<T>;
  children: (value: T) => ComponentChildren;
}): JSX.Element {
  const { value, error } = live;
  return (
    <>
      {error !== undefined && (
        <p role="alert">
          {value === undefined ? "" : "This is out of date. "}
          {error}
        </p>
      )}
      {value !== undefined ? children(value) : error === undefined && <p role="status">Loading…</p>}
    </>
  );
}

export interface Column<T> {
  title: string;
  kind?: "number" | "address" | "prose";
  cell: (row: T) => ComponentChildren;
}

export function Table<T>({ columns, rows }: { columns: Column<T>[]; rows: T[] }): JSX.Element {
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th scope="col" class={kind === "number" ? kind : undefined}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            {columns.map(({ title, kind, cell }) => (
              <td class={kind} data-label={title}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface PagesProps<T, Cursor> {
  /** What is listed, in the plural. */
  name: string;
  size: number;
  empty: string;
  /** Up to `limit` items after the cursor, or from the start. */
  read: (after: Cursor | undefined, limit: number) => Promise<T[]>;
  cursorOf: (item: T) => Cursor;
  /** Whether a page can no longer change. */
  isFinal?: boolean;
  children: (items: T[]) => ComponentChildren;
}

/** One page of a list at a time, so that a long list costs no more than a short one. */
export function Pages<T, Cursor>(props: PagesProps<T, Cursor>): JSX.Element {
  const { name, size, read, cursorOf } = props;
  const [cursors, setCursors] = useState<Cursor[]>([]);
  // One item more than is shown tells whether there is a next page.
  const live = useLive(
    JSON.stringify(cursors),
    () => read(cursors.at(-1), size + 1),
    () => props.isFinal === true,
  );
  const last = live.value?.[size] === undefined ? undefined : live.value[size - 1];
  const earlier = cursors.length > 0 ? cursors.slice(0, -1) : undefined;
  const later = last === undefined ? undefined : [...cursors, cursorOf(last)];
  // A button that is `disabled` would drop the keyboard's focus while the page loads.
  const turn = (label: string, to: Cursor[] | undefined): JSX.Element => (
    <button
      type="button"
      aria-disabled={to === undefined}
      onClick={() => {
        if (to) setCursors(to);
      }}
    >
      {label}
    </button>
  );
  const [hasPages, setHasPages] = useState(false);
  if (later && !hasPages) setHasPages(true);
  return (
    <>
      <Loaded live={live}>
        {(items) =>
          items.length > 0 ? (
            props.children(items.slice(0, size))
          ) : (
            <p class="quiet">{earlier ? `No more ${name}.` : props.empty}</p>
          )
        }
      </Loaded>
      {hasPages && (
        <nav aria-label={`Pages of ${name}`}>
          {turn("Previous", earlier)}
          <span aria-live="polite">Page {cursors.length + 1}</span>
          {turn("Next", later)}
        </nav>
      )}
    </>
  );
}
