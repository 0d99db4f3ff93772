interface StoredModel {
  id: number;
  encoder: string;
  related: number;
  trained_on: number;
  file_name: string;
  size: number;
  created: string;
  scored_on: number;
  scores: Record<string, Record<string, number>>;
  rival_score: number | null;
  adopted: string | null;
  in_use: boolean;
  foreign_labels: string[];
}
