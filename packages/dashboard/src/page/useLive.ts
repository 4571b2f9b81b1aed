// A value that is read from the chain again and again.
import { useEffect, useState } from "preact/hooks";
import { inTime, reasonOf } from "./chain";

const PAUSE_MS = 1500;

/** With neither, it is still loading. With both, the value is the last that could be read. */
export interface Live<T> {
  value?: T;
  error?: string;
}

/**
 * Reads until `isFinal` accepts a value. `key` names what is read: when it changes, the old value is
 * dropped at once, and an answer that is still on its way is ignored.
 */
export function useLive<T>(key: string, read: () => Promise<T>, isFinal?: (value: T) => boolean): Live<T> {
  const [state, setState] = useState<Live<T> & { key: string }>({ key });
  useEffect(() => {
    const stopped = new AbortController();
    const poll = async (): Promise<void> => {
      if (stopped.signal.aborted) return;
      const result: Live<T> = await inTime(read()).then(
        (value) => ({ value }),
        (error: unknown) => ({ error: reasonOf(error) }),
      );
      setState((last) =>
        stopped.signal.aborted ? last : { key, value: last.key === key ? last.value : undefined, ...result },
      );
      if (result.value === undefined || !isFinal?.(result.value)) setTimeout(() => void poll(), PAUSE_MS);
    };
    void poll();
    return () => {
      stopped.abort();
    };
  }, [key]);
  return state.key === key ? state : {};
}
