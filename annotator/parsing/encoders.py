"""Which pretrained encoders the site allows, and which one a project trains with."""

import re
from importlib.util import find_spec
from pathlib import PurePosixPath, PureWindowsPath
from typing import NamedTuple

from django.db import transaction

from annotator.accounts.models import User
from annotator.accounts.services import require_site_admin
from annotator.errors import RefusedError
from annotator.parsing.models import EncoderPermission
from annotator.projects.access import Action, require
from annotator.projects.models import Project


class Measures(NamedTuple):
    """On 716 Thai trees and two cores. docs/benchmarks.md has the method."""

    download_mb: int
    memory_mb: int  # of a process that parses
    training_minutes: int
    raw_las: int


WITHOUT = Measures(0, 300, 1, 56)
# These are allowed until a site admin says otherwise. The first is the recommended one.
MEASURED = {
    "FacebookAI/xlm-roberta-base": Measures(1120, 1000, 3, 62),
    "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2": Measures(480, 850, 2, 59),
}
RECOMMENDED = next(iter(MEASURED))


def are_installed() -> bool:
    """The parser checks this too, but a page should not wait for it to load."""
    return all(map(find_spec, ("huggingface_hub", "ml_dtypes", "safetensors", "tokenizers")))


def permissions() -> dict[str, bool]:
    """Whether each encoder that the site knows of is allowed."""
    decided = EncoderPermission.objects.order_by("pk").values_list("name", "allowed")
    return dict.fromkeys(MEASURED, True) | dict(decided)


def is_allowed(name: str) -> bool:
    return permissions().get(name, False)


def require_allowed(name: str) -> None:
    if not is_allowed(name):
        raise RefusedError(
            "encoder_not_allowed",
            f"This site does not allow the encoder {name}. A site admin can allow it on the "
            "Encoders page.",
        )


@transaction.atomic
def set_permission(*, user: User, name: str, allowed: bool) -> None:
    """Forbidding one also stops the models that were trained with it."""
    require_site_admin(user)
    is_path = PurePosixPath(name).is_absolute() or PureWindowsPath(name).is_absolute()
    if not is_path and not re.fullmatch(r"\w[\w.-]*(/\w[\w.-]*)?", name, re.ASCII):
        raise RefusedError(
            "bad_encoder",
            f"Give a Hugging Face hub name, such as {RECOMMENDED}, or a folder's whole path.",
        )
    if allowed or name in MEASURED:
        EncoderPermission.objects.update_or_create(name=name, defaults={"allowed": allowed})
    else:
        EncoderPermission.objects.filter(name=name).delete()


def choose(*, user: User, project: Project, name: str) -> None:
    """For the next training. An empty name means none."""
    require(user, project, Action.MANAGE)
    if name:
        require_allowed(name)
    project.encoder = name
    project.save(update_fields=["encoder"])
