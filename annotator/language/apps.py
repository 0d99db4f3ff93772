from django.apps import AppConfig

from annotator.language.catalogues import compile_catalogues


class LanguageConfig(AppConfig):
    name = "annotator.language"

    def ready(self) -> None:
        compile_catalogues()
