"""The site admin's page of encoders."""

from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annotator.accounts.models import User
from annotator.accounts.services import require_site_admin


def encoders_page(request: HttpRequest) -> HttpResponse:
    require_site_admin(cast(User, request.user))
    return render(request, "encoders.html")
