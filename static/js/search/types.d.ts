interface Match extends SentenceTree {
  key: string;
  nodes: Record<string, number>;
  matches: number[];
}
interface SearchResult extends Page<Match> {
  sentences: number;
  request: string;
  names: string[];
  edges: string[];
}
interface Groups {
  count: number;
  groups: { cell: (string | null)[]; count: number }[];
}
interface SavedSearch {
  id: number;
  name: string;
  query: string;
  author: string;
}
interface ReplaceStep {
  sentence: Sentence;
  stamp: number;
  edits: { word: number; tag: string | null; relation: string | null; head: number | null }[];
  before: Tree;
}
interface RefusedStep {
  sentence: Sentence;
  message: string;
}
interface ReplacePlan {
  steps: ReplaceStep[];
  refused: RefusedStep[];
  unchanged: number;
  more: boolean;
}
interface Replacement {
  id: number;
  description: string;
  author: string;
  created: string;
  size: number;
  undone: boolean;
  spared: Pick<Sentence, "id" | "document_name" | "position" | "text">[];
}
