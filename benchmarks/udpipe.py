"""UDPipe 1, the peer that accuracy and speed are compared with. It has its default options."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from ufal import udpipe

from benchmarks.public_data import conllu
from treebank import Tree

# Its training takes up to twenty minutes, so the models are kept. Delete them to train afresh.
FOLDER = Path(tempfile.gettempdir()) / "espalier-udpipe"


class UDPipe:
    def __init__(self, name: str, trees: Sequence[Tree], *, parser_only: bool = False) -> None:
        file, seconds = FOLDER / f"{name}.udpipe", FOLDER / f"{name}.seconds"
        self.trained_now = not seconds.exists()
        if self.trained_now:
            FOLDER.mkdir(exist_ok=True)
            began = time.process_time()
            file.write_bytes(_train(trees, parser_only))
            seconds.write_text(str(time.process_time() - began))
        self.training_seconds = float(seconds.read_text())
        self._model = udpipe.Model.load(str(file))

    def parse(self, text: str, given: str) -> str:
        reader = "tokenizer=presegmented" if given == "raw" else "conllu"
        tagger = udpipe.Pipeline.NONE if given == "tagged" else udpipe.Pipeline.DEFAULT
        pipeline = udpipe.Pipeline(self._model, reader, tagger, udpipe.Pipeline.DEFAULT, "conllu")
        return pipeline.process(text)


def _train(trees: Sequence[Tree], parser_only: bool) -> bytes:
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(conllu(trees))
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    trainer, heldout = udpipe.Trainer, udpipe.Sentences()
    others = trainer.NONE if parser_only else trainer.DEFAULT
    model = trainer.train("morphodita_parsito", sentences, heldout, others, others, trainer.DEFAULT)
    return model if isinstance(model, bytes) else model.encode(errors="surrogateescape")
