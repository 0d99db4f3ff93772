// Assignments, review and practice, as the API sends them.

type Purpose = "single" | "blind" | "practice" | "withdrawn";
interface Standing {
  purpose: Purpose | null;
  holders: string[];
  mine: boolean;
  sent_back: boolean;
  original: number | null;
  copy: number | null;
  obstacle: { code: string; message: string } | null;
}
interface Assignment {
  id: number;
  user: number;
  username: string;
  purpose: Purpose;
  sentence: Sentence;
  target: number;
  status: Status;
  sent_back: boolean;
}
interface Workload {
  user: number;
  username: string;
  active: boolean;
  waiting: number;
  returned: number;
  blind: number;
  finished: number;
}
interface ReviewedSentence extends SentenceTree {
  annotator: string | null;
}
interface PracticeResult {
  username: string;
  sentence: Sentence;
  tree: Tree;
  answer: Tree;
  scores: Record<"Words" | "Tags" | "UAS" | "LAS", number> | null;
  changes: Change[];
}
