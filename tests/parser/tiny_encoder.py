"""Encoders with random weights, written as the hub's models are, and a stand-in for the hub."""

import hashlib
import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from string import ascii_letters, digits, punctuation

import numpy as np
from safetensors.numpy import save_file

WIDTH, HEADS, LAYERS, POSITIONS = 16, 2, 6, 42
LETTERS = [
    *map(chr, range(0xE01, 0xE4F)),
    *ascii_letters,
    *digits,
    *punctuation,
    "ชาว",
    "นา",
    "ในนา",
]
VOCABULARY = ["[UNK]", "[PAD]", "[CLS]", "[SEP]", *LETTERS, *(f"##{each}" for each in LETTERS)]
COMMIT = "c0ffee" + "0" * 34


def random_weights(seed=0):
    random, weights = np.random.default_rng(seed), {}

    def add(name, *shape):
        weights[f"{name}.weight"] = random.normal(len(shape) == 1, 0.3, shape).astype(np.float32)
        if not name.endswith("_embeddings"):
            weights[f"{name}.bias"] = random.normal(0, 0.3, shape[0]).astype(np.float32)

    for name, rows in {"word": len(VOCABULARY), "position": POSITIONS, "token_type": 2}.items():
        add(f"embeddings.{name}_embeddings", rows, WIDTH)
    add("embeddings.LayerNorm", WIDTH)
    for layer in (f"encoder.layer.{number}" for number in range(LAYERS)):
        for part in ("self.query", "self.key", "self.value", "output.dense"):
            add(f"{layer}.attention.{part}", WIDTH, WIDTH)
        add(f"{layer}.attention.output.LayerNorm", WIDTH)
        add(f"{layer}.intermediate.dense", 2 * WIDTH, WIDTH)
        add(f"{layer}.output.dense", WIDTH, 2 * WIDTH)
        add(f"{layer}.output.LayerNorm", WIDTH)
    return weights


def write_encoder(folder, weights=None, **config):
    folder.mkdir(parents=True, exist_ok=True)
    usual = {"model_type": "bert", "num_attention_heads": HEADS, "num_hidden_layers": LAYERS}
    (folder / "config.json").write_text(json.dumps(usual | config))
    (folder / "vocab.txt").write_text("\n".join(VOCABULARY), encoding="utf-8")
    (folder / "tokenizer_config.json").write_text('{"do_lower_case": false}')
    save_file(weights or random_weights(), folder / "model.safetensors")
    return folder


@contextmanager
def hub(name, folder):
    """Serves the folder as the model of that name. Gives its address, and what is downloaded."""
    downloads = []

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            model, _, rest = self.path.partition("/resolve/")
            self.file = folder / rest.partition("/")[2]
            found = model == f"/{name}" and self.file.is_file()
            self.data = self.file.read_bytes() if found else b""
            self.send_response(200 if found else 404)
            if not found:
                self.send_header(
                    "X-Error-Code", "EntryNotFound" if model == f"/{name}" else "RepoNotFound"
                )
            self.send_header("X-Repo-Commit", COMMIT)
            self.send_header("ETag", hashlib.sha256(self.data).hexdigest())
            self.send_header("Content-Length", str(len(self.data)))
            self.end_headers()

        def do_GET(self):
            self.do_HEAD()
            downloads.extend([self.file.name] if self.data else [])
            self.wfile.write(self.data)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", downloads
        finally:
            server.shutdown()
