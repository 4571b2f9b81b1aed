// What the dashboard's sections are made of. Text from the chain only ever becomes a text node.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { useLive, type Live } from "./useLive";

export function Card(props: { title: string; wide?: boolean; children: ComponentChildren }): JSX.Element {
  return (
    <section class={props.wide ? "wide" : undefined} aria-label={props.title}>
      <h2>{props.title}</h2>
      {props.children}
    </section>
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
  kind?: "number" | "address";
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
                {cell(row)}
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
