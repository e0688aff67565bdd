// Keeps a stream open through outages.

/** The server sends a heartbeat every 15 s by default, so this much silence is a dead link. */
const SILENCE_MS = 50_000;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 10_000;

interface Watcher<T> {
  open: (signal: AbortSignal) => AsyncIterable<T>;
  message: (message: T) => void;
  /** Hears of each break. The stream is opened again by itself. */
  broken: (error: unknown) => void;
}

/**
 * Watches until the returned function is called. A hidden tab gives its stream back,
 * since over HTTP/1.1 all of a browser's tabs share six connections to a server.
 */
export function watch<T>({ open, message, broken }: Watcher<T>) {
  let current = new AbortController();
  let pause = FIRST_PAUSE_MS;
  let timer = 0;

  const close = () => {
    clearTimeout(timer);
    current.abort();
  };
  const after = (milliseconds: number, action: () => void) => {
    clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds);
  };
  const fail = (error: unknown) => {
    close();
    broken(error);
    after(pause * (0.5 + Math.random()), reopen);
    pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
  };
  const expectMore = () => after(SILENCE_MS, () => fail(new Error("the stream fell silent")));

  async function read(signal: AbortSignal) {
    expectMore();
    for await (const received of open(signal)) {
      if (signal.aborted) return;
      pause = FIRST_PAUSE_MS;
      expectMore();
      message(received);
    }
    throw new Error("the stream ended");
  }

  function reopen() {
    close();
    if (document.hidden) return;
    const { signal } = (current = new AbortController());
    read(signal).catch((error: unknown) => signal.aborted || fail(error));
  }

  const listening = new AbortController();
  document.addEventListener("visibilitychange", reopen, listening);
  addEventListener("online", reopen, listening);
  reopen();
  return () => {
    listening.abort();
    close();
  };
}
