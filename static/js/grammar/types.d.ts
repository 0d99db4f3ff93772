interface Head {
  head: string;
  form?: string;
  count: number;
}
interface WordOrder {
  text: string;
  count: number;
  probability: number;
  nodes: { tag: string; head: number; relation: string; anchor: boolean }[];
}
interface Rule {
  id: number;
  head: string;
  form: string;
  type: string;
  text: string;
  count: number;
  probability: number;
  right: boolean | null;
  right_for_tag: boolean | null;
  orders: WordOrder[];
}
interface Verdict {
  rule: number;
  head: string;
  form: string;
  text: string;
  right: boolean;
  author: string;
  created: string;
}
