interface ProjectSettings {
  frozen: boolean;
  queue_order: "document" | "parser";
  retrain_after: number;
}
interface Invitation {
  id: number;
  role: string;
  note: string;
  author: string;
  expires: string;
}
interface Account {
  id: number;
  username: string;
  last_login: string | null;
  active: boolean;
  site_admin: boolean;
}
interface ApiToken {
  id: number;
  name: string;
  created: string;
  last_used: string | null;
}
