// The shapes that the API sends, as far as the pages read them.

interface Word {
  form: string;
  upos?: string;
  xpos?: string;
  head?: number | null;
  relation?: string;
  lemma?: string;
  feats?: string;
  deps?: string;
  misc?: string;
}
interface Tree {
  words: Word[];
  comments?: string[];
  multiword_tokens?: (Word & { first: number; last: number })[];
  empty_nodes?: (Word & { after: number; number: number })[];
}
interface Scheme {
  name: string;
  tag_column: "upos" | "xpos";
  tags: Record<string, string>;
  relations: Record<string, string>;
  complements: string[];
  space_tag: string | null;
  space_relation: string;
  root_relation: string;
}
interface Project {
  frozen: boolean;
  queue_order: "document" | "parser";
  retrain_after: number;
  id: number;
  name: string;
  language: string;
  scheme: Scheme;
  scheme_settled: boolean;
  role: string;
  may: string[];
}
interface Member {
  id: number;
  username: string;
  role: string;
}
interface CorpusDocument {
  id: number;
  name: string;
  kind: "treebank" | "text" | "dictionary" | "tagged";
  size: number;
}
type Status = "raw" | "parsed" | "in_progress" | "done" | "approved";
interface Sentence {
  id: number;
  document_name: string;
  position: number;
  text: string;
  status: Status;
  revision: number;
  flagged: boolean;
  wrong_rule?: boolean;
}
interface SentenceTree extends Sentence {
  tree: Tree;
}
interface Problem {
  word: number | null;
  code: string;
  message: string;
  blocking: boolean;
}
interface OpenSentence extends SentenceTree {
  pins: Record<number, ("word" | "tag" | "head" | "relation")[]>;
  imported: boolean;
  was_finished: boolean;
  problems: Problem[];
  previous: number | null;
  next: number | null;
  /** A draft that was kept by an earlier release has none. */
  standing?: Standing;
}
interface Revision {
  number: number;
  author: string | null;
  status: Status;
  created: string;
}
interface Candidate {
  source: string;
  tree: Tree;
  confidence: Record<"boundary" | "tag" | "head" | "relation", number>[];
}
interface Progress {
  sentences: number;
  words: number;
  statuses: Record<Status, number>;
  flagged: number;
  next_unfinished: number | null;
}
interface Job {
  id: number;
  kind: string;
  title: string;
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  progress: number;
  message: string;
  details: { text?: string; faults?: Fault[]; warnings?: string[]; stalled?: boolean };
  cancelling: boolean;
}
interface Fault {
  line: number | null;
  text: string;
  cause: string;
}
interface FilePreview {
  format: string;
  encoding: string;
  kind: string;
  sentences: number;
  words: number;
  flagged: number;
  unreadable: number;
  error: Fault | null;
  faults: Fault[];
  flags: string[];
  warnings: string[];
  first: string[];
  split: string | null;
}
interface UploadedFile {
  id: number;
  name: string;
  format: string;
  encoding: string;
  preview: FilePreview | null;
}
interface ExportReport {
  sentences: number;
  unfinished: number;
  unreviewed: number;
  parts: Record<string, number>;
  left_out: number;
  obstacles: { sentence: number; document_name: string; position: number; cause: string }[];
  omits: string[];
}
interface ParserModel {
  trained_on: number;
  scored_on: number;
  scores: Record<string, Record<string, number>>;
  created: string;
}
interface Page<Row> {
  count: number;
  next: string | null;
  results: Row[];
}

/** A word as it is drawn. Its id is its place in the list, from 1. */
interface TreeNode {
  form: string;
  tag: string;
  relation: string;
  head: number | null;
  complement: boolean;
  /** CSS classes. */
  marks: string[];
}
