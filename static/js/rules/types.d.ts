interface GrammarFault {
  line: number | null;
  column: number;
  cause: string;
}
interface WrittenGrammar {
  number: number;
  text: string;
  fault: GrammarFault | null;
  in_force: number | null;
  starter: string | null;
}
interface GrammarVersion {
  number: number;
  author: string;
  created: string;
}
interface ConstraintCount {
  index: number;
  text: string;
  line: number | null;
  trees: number;
}
interface ConstraintTally {
  in_force: number | null;
  trees: number;
  waiting: number;
  skipped: number;
  broken: number;
  constraints: ConstraintCount[];
  job: Job | null;
}
interface Breach {
  sentence: Sentence;
  word: number;
  forms: string[];
}
interface TrialRole {
  word: number;
  form: string;
  tag: string;
  role: string;
  until: Record<string, number[]>;
}
interface Trial {
  steps: { constraint: string | null; line: number | null; removed: number }[];
  roles: TrialRole[];
  count: string | null;
  exact: boolean;
  readings: { tree: Tree; needs: string[] }[];
  failure: { constraint: string; word: number; form: string; emptied: boolean } | null;
  stopped: string | null;
}
