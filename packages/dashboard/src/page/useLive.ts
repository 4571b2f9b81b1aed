// A value that is read from the chain again and again.
import { useEffect, useState } from "preact/hooks";
import { attempt, type Live } from "./chain";

const PAUSE_MS = 1500;

/**
 * Reads until `isFinal` accepts a value, and gives each reading the last. `key` names what is read: when
 * it changes, the old value is dropped at once, and an answer that is still on its way is ignored.
 */
export function usePolled<T>(
  key: string,
  read: (last: T | undefined) => Promise<T>,
  isFinal?: (value: T) => boolean,
): T | undefined {
  const [state, setState] = useState<{ key: string; value: T }>();
  useEffect(() => {
    const stopped = new AbortController();
    const isWanted = (): boolean => !stopped.signal.aborted;
    const poll = async (last?: T): Promise<void> => {
      if (!isWanted()) return;
      const value = await read(last);
      if (isWanted()) setState({ key, value });
      if (!isFinal?.(value)) setTimeout(() => void poll(value), PAUSE_MS);
    };
    void poll();
    return () => {
      stopped.abort();
    };
  }, [key]);
  return state?.key === key ? state.value : undefined;
}

/** As `usePolled`, for a reading that can fail. */
export function useLive<T>(key: string, read: () => Promise<T>, isFinal?: (value: T) => boolean): Live<T> {
  const isOver = ({ value, error }: Live<T>): boolean =>
    value !== undefined && error === undefined && isFinal?.(value) === true;
  return usePolled<Live<T>>(key, (last) => attempt(read(), last), isOver) ?? {};
}

/** The time, which moves on even while no answer comes, and as soon as a tab is shown or hidden. */
export function useNow(): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const tick = (): void => {
      setTicks((ticks) => ticks + 1);
    };
    const timer = setInterval(tick, PAUSE_MS);
    document.addEventListener("visibilitychange", tick);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", tick);
    };
  }, []);
  return Date.now();
}
