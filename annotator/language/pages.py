import json

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import conditional_page

from annotator.language.catalogues import catalogues, translations


@login_not_required
@conditional_page
@cache_control(no_cache=True)
def catalogue_script(request: HttpRequest, language: str) -> HttpResponse:
    """What static/js/language.js looks words up in."""
    if language not in catalogues():
        raise Http404
    script = f"globalThis.catalogue = {json.dumps(translations(language), ensure_ascii=False)};"
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")
