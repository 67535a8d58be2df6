/** Column = from and row = to. */
type Matrix = number[][];

interface PageArc { id: string; tail: number; head: number; elasticity: number }
interface PageLoop { name: string; short: string; arcs: number[]; share: number }
interface PageData {
  period: number;
  method: string;
  unique: boolean;
  stages: { id: string; name: string }[];
  arcs: PageArc[];
  loops: PageLoop[];
  /** A model to change, or the reason why there is none. */
  live: LiveModel | RandomYears | string;
}

/** What is typed in a cell and, in a split model, its survival, fecundity and clonal parts. */
interface Cell { text: string; parts: string[] }
interface LivePhase { name: string; stages: string[]; cells: Cell[][] }
interface LiveModel {
  title: string;
  source: string;
  step: string | null;
  symbol: string;
  split: boolean;
  periodic: boolean;
  dormant?: string[];
  patches?: [string, string[]][];
  parameters: [string, string][];
  phases: LivePhase[];
  /** What "the start" is, once another life cycle has been pasted. */
  pasted?: LiveModel;
}

interface RandomYears {
  phases: { name: string; stages: string[] }[];
  years: { name: string; matrices: Matrix[] }[];
  probabilities: number[];
  environment: Matrix | null;
  sequence: number[] | null;
}

/** `path` holds [phase, stage] pairs. */
interface LiveLoop { path: [number, number][]; value: number; share: number }
interface Solution {
  status: "ok" | "no loops" | "tied" | "out of range";
  growthRate: number;
  elasticity: Matrix[];
}
