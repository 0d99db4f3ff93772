interface GrammarFault {
  line: number | null;
  column: number;
  cause: string;
}
interface Proofreading {
  fault: GrammarFault | null;
  doubts: GrammarFault[];
  rules: number | null;
}
interface WrittenGrammar extends Proofreading {
  number: number;
  text: string;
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
interface TrialView {
  frame: HTMLElement;
  show(trial: unknown): { failed: boolean; outcome: string };
}
interface Constituent {
  category: string;
  form: string;
  mother: number | null;
  is_head: boolean;
}
interface PhraseTrial {
  count: string;
  trees: { phrases: Constituent[]; tree: Tree; score: number }[];
  with_values: string;
  rules_with_values: number;
  sentence: Sentence | null;
  revision: number | null;
}
interface RuleCoverage {
  in_force: number | null;
  figures:
    | (Record<"sentences" | "parsed" | "labelled" | "heads" | "limited", number> &
        Record<"median" | "most", string>)
    | null;
  stale: boolean;
  job: Job | null;
}
