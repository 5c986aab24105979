// The way to the engine, which is a server or else WebAssembly in workers.

/** The work was stopped, or newer work has taken its place. */
export class Stopped extends Error {}

/** The engine has answered that it cannot. */
export class Refused extends Error {
  /** @param {Message} said */
  constructor(said) {
    super(
      said.diagnostic
        ? [said.diagnostic.message, said.diagnostic.help].filter(Boolean).join(": ")
        : said.summary,
    );
    this.said = said;
  }
}

/** How long newer work waits for older work to end by itself, since a new worker starts cold. */
const GRACE_MILLISECONDS = 250;

const embedded = document.getElementById("engine");
export const isServed = embedded === null;

/**
 * The low seven bits of each character, as `web/build` writes them.
 * @param {string} text
 */
function bytesOf(text) {
  const bytes = new Uint8Array(Math.floor((text.length * 7) / 8));
  let held = 0;
  let heldCount = 0;
  let written = 0;
  for (let at = 0; at < text.length; at++) {
    held = (held << 7) | (text.charCodeAt(at) & 127);
    heldCount += 7;
    if (heldCount >= 8) {
      heldCount -= 8;
      bytes[written++] = held >> heldCount;
    }
  }
  return bytes;
}

async function unpackEngine() {
  const packed = bytesOf(embedded?.textContent ?? "");
  return new Response(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).arrayBuffer();
}

/** Runs in a worker. The first message is the engine, and each later one is a question. */
function workerMain() {
  /** @type {Promise<WebAssembly.WebAssemblyInstantiatedSource>} */
  let ready;
  self.onmessage = async ({ data }) => {
    if (typeof data !== "string") {
      ready = WebAssembly.instantiate(/** @type {ArrayBuffer} */ (data));
      return;
    }
    try {
      const { exports } = (await ready).instance;
      const call = (/** @type {string} */ name, argument = 0) =>
        /** @type {Function} */ (exports[name])(argument) >>> 0;
      const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
      const question = new TextEncoder().encode(data);
      const room = call("make_room", question.length);
      new Uint8Array(memory.buffer).set(question, room);
      const length = call("answer");
      const start = call("message");
      postMessage(new TextDecoder().decode(new Uint8Array(memory.buffer, start, length)));
    } catch {
      postMessage(null);
    }
  };
}

const engineBytes = isServed ? null : unpackEngine();
const workerAddress = URL.createObjectURL(
  new Blob([`(${workerMain})()`], { type: "text/javascript" }),
);

/** @type {Set<Lane>} */
const lanes = new Set();

export const isBusy = () => [...lanes].some((lane) => lane.running);
export const stopAll = () => lanes.forEach((lane) => lane.stop());

/** One piece of work at a time, of which only the newest counts. */
export class Lane {
  /** @type {Worker | null} */
  worker = null;
  /** @type {{abort: AbortController, done: Promise<unknown>} | null} */
  running = null;
  newest = 0;

  constructor() {
    lanes.add(this);
  }

  /**
   * @param {object} question
   * @returns {Promise<any>}
   */
  async ask(question) {
    const turn = ++this.newest;
    while (this.running) {
      const { abort, done } = this.running;
      const timer = setTimeout(() => abort.abort(), GRACE_MILLISECONDS);
      await done;
      clearTimeout(timer);
      this.check(turn);
    }
    const abort = new AbortController();
    const answered = isServed
      ? askServer(JSON.stringify(question), abort.signal)
      : this.askWorker(JSON.stringify(question), abort.signal);
    const ended = () => {
      this.running = null;
      dispatchEvent(new Event("work"));
    };
    this.running = { abort, done: answered.then(ended, ended) };
    dispatchEvent(new Event("work"));
    const answer = await answered.catch((error) => {
      throw abort.signal.aborted ? new Stopped() : error;
    });
    this.check(turn);
    const parsed = JSON.parse(answer);
    if (parsed.error) {
      throw new Refused(parsed.error);
    }
    return parsed;
  }

  /** @param {number} turn */
  check(turn) {
    if (turn !== this.newest) {
      throw new Stopped();
    }
  }

  /** Drops the answer that is awaited, and ends its work unless that is nearly done. */
  forget() {
    this.newest++;
    const abort = this.running?.abort;
    const timer = setTimeout(() => abort?.abort(), GRACE_MILLISECONDS);
    this.running?.done.then(() => clearTimeout(timer));
  }

  stop() {
    this.newest++;
    this.running?.abort.abort();
  }

  /**
   * @param {string} question
   * @param {AbortSignal} signal
   * @returns {Promise<string>}
   */
  async askWorker(question, signal) {
    if (!this.worker) {
      const bytes = await engineBytes;
      this.worker = new Worker(workerAddress);
      this.worker.postMessage(bytes);
    }
    signal.throwIfAborted();
    const { worker } = this;
    return new Promise((resolve, reject) => {
      const fail = () => {
        worker.terminate();
        this.worker = null;
        reject(new Error("The engine ran out of memory or failed. Your work is safe."));
      };
      signal.onabort = worker.onerror = fail;
      worker.onmessage = ({ data }) => (data === null ? fail() : resolve(data));
      worker.postMessage(question);
    });
  }
}

/**
 * @param {string} body
 * @param {AbortSignal} signal
 */
async function askServer(body, signal) {
  const response = await fetch("ask", { method: "POST", body, signal }).catch(() => {
    throw new Error(
      "The command `matrix-code workbench` has ended. Your text is still here to copy.",
    );
  });
  if (!response.ok) {
    throw new Error(`${await response.text()}. Your work is safe.`);
  }
  return response.text();
}
