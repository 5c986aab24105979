// What the engine says. `src/workbench` is the other side.

interface Row {
  name: string;
  cells: string[];
  changed: number[];
  more: boolean[];
  head: number | null;
  consumed: number;
}
interface Frame {
  state: number;
  live: number[];
  rows: Row[];
}
interface Walk {
  frames: Frame[];
  names: Record<number, string>;
  outcome: string;
  verdict: string;
  last: string;
  steps: number;
  reason: string;
  results: string[];
  /** A picture of this very run, such as a parse tree. */
  svg?: string;
}

interface Diagnostic {
  line: number | null;
  column: number | null;
  length: number | null;
  message: string;
  help: string | null;
}
interface Message {
  level: string;
  summary: string;
  diagnostic: Diagnostic | null;
}

interface State {
  name: string;
  is_initial: boolean;
  is_final: boolean;
  position: [number, number] | null;
  note: string;
}
interface Arc {
  from: number;
  to: number;
  typed: string;
}
interface Field {
  key: string;
  title: string;
  sort: string;
  values: string;
}
interface Tool {
  group: string;
  title: string;
  command: string;
  subject: string;
  fields: Field[];
  has_steps: boolean;
  makes_machine: boolean;
}
interface View {
  noun: string;
  facts: string;
  warnings: Diagnostic[];
  svg: string | null;
  no_picture: string | null;
  caption: string;
  is_editable: boolean;
  is_mc: boolean;
  hint: string;
  note: string | null;
  has_proof: boolean;
  has_finals: boolean;
  reads_words: boolean;
  first_input: string;
  states: State[];
  arcs: Arc[];
  matrix: { columns: number[]; rows: number[] } | null;
  table: { symbols: string[]; targets: number[][][] } | null;
  tools: Tool[];
}

interface Goal {
  kind: string;
  from: string | null;
  to: string | null;
  status: string;
  missing: string | null;
  message: string | null;
  witness: object | null;
}
interface Keys {
  steps?: string;
  witness?: string | null;
  verdict?: string;
  goals?: Goal[];
  solver?: string | null;
  inferred?: { found: string[]; text: string };
}
interface Part {
  sort: "finding" | "document" | "message";
  text: string;
  keys?: Keys;
}
interface Reply {
  status: string;
  parts: Part[];
}
interface Menu {
  examples: { name: string; about: string; text: string; input: string | null }[];
  blanks: { title: string; text: string }[];
}

type Edit = { edit: string } & Record<string, unknown>;
/** Changes the open machine, or fails with the reason. */
type Editing = (edits: Edit[]) => Promise<void>;

// What the page keeps.

interface OnDisk {
  address: string;
  version: string;
  text: string;
  crlf: boolean;
  wasMc: boolean;
}
interface Sheet {
  id: string;
  name: string;
  text: string;
  /** Null until the user or the machine has suggested one. */
  input: string | null;
  tests: string;
  past: string[];
  future: string[];
  disk?: OnDisk;
}
interface Spot {
  x: number;
  y: number;
}
