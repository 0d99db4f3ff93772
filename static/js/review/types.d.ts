// History and comments, as the API sends them.

interface Change {
  field: string;
  old_words: number[];
  new_words: number[];
  old: string;
  new: string;
}
interface HistoryEntry {
  sentence: number;
  number: number;
  parent: number;
  author: string | null;
  cause:
    | "import"
    | "edit"
    | "split"
    | "join"
    | "replace"
    | "approve"
    | "send_back"
    | "adjudicate"
    | "relabel";
  status: Status;
  created: string;
  tree: Tree;
  parent_tree: Tree | null;
  changes: Change[];
}
interface Thread {
  id: number;
  sentence: Sentence;
  word: number | null;
  form: string | null;
  resolved_by: string | null;
  comments: { author: string; text: string; created: string }[];
}
