interface EncoderMeasures {
  download_mb: number;
  memory_mb: number;
  training_minutes: number;
  raw_las: number;
}

interface Encoder {
  name: string;
  allowed: boolean;
  recommended: boolean;
  measures: EncoderMeasures | null;
}

interface Encoders {
  encoders: Encoder[];
  installed: boolean;
}

interface RelatedTreebank {
  id: number;
  name: string;
  trees: number;
  words: number;
}
