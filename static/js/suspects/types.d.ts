type Fix = { word: number } & (
  | { change: "tag" | "relation"; value: string }
  | { change: "head" | "split"; value: number }
  | { change: "merge"; value: null }
);
interface QueueEntry {
  sentence: SentenceTree;
  word: number;
  kinds: string[];
  reasons: string[];
  constraints: string[];
  fix: Fix | null;
  usual: string;
  examples: { sentence: SentenceTree; word: number }[];
}
interface Survey {
  created: string | null;
  outdated: boolean;
  trees: number;
  job: Job | null;
  checking: Job | null;
}
