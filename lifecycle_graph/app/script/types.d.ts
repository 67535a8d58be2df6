/** The values of each flag. A switch has none. */
type Choices = Record<string, string[]>;
interface FormOption { flag: string; help: string; takes: string; choices: string[]; repeats: boolean }
interface Described { examples: string[]; groups: Record<string, FormOption[]> }

/** Files are in base 64. */
interface Question { arguments: string[]; files: Record<string, string> }
interface Answer { status: number; output: string; messages: string[]; suggestion?: string[]; files: Record<string, string> }

interface ReadModel {
  /** Its model file. */
  text: string;
  about: string[];
  tables: string;
  phases: PhaseNames[];
  live: LiveModel | RandomYears | string;
}
interface Reading {
  matrices: [number, string][];
  columns: string[];
  messages: string[];
  suggestion: string[];
  /** None while the files need a choice. */
  model: ReadModel | null;
}

interface Adjustment { bend?: number; label_at?: number; side?: string }
interface Style { options: Choices; at: Record<string, number[]>; arcs: Record<string, Adjustment> }

/** Everything that the user has done. */
interface Work {
  files: Record<string, string>;
  choices: Choices;
  reading: Reading;
  edited: LiveModel | null;
  varied: Variability & { text: string };
  style: Style;
  pathways: Choices;
  jobs: Record<string, Choices>;
}
