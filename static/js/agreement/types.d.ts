// The shapes that the agreement and adjudication routes send.

interface Confusion {
  labels: string[];
  count: number;
  examples: number[];
}
interface AgreementFigures {
  users: string[];
  sentences: number;
  word_f1: number | null;
  uas: number | null;
  las: number | null;
  tag_kappa: number | null;
  relation_kappa: number | null;
  tag_confusions: Confusion[];
  relation_confusions: Confusion[];
}
interface DisagreementOption {
  trees: number[];
  words: number[];
  head: number | null;
  value: string;
}
interface Disagreement {
  kind: string;
  options: DisagreementOption[];
}
interface AdjudicationCase {
  sentence: Sentence;
  annotators: string[];
  trees: Tree[];
  disagreements: Disagreement[];
  version: string;
  settled: boolean;
  ready: boolean;
  next: number | null;
}
interface MergedTree {
  tree: Tree;
  problems: Problem[];
}
