from typing import Any, cast

from django.contrib.auth import login, views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm, BaseUserCreationForm, SetPasswordForm
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse_lazy
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from annotator.accounts import resetting, services, throttling
from annotator.accounts.models import User
from annotator.errors import RefusedError, ThrottledError
from annotator.projects import inviting


class AccountForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username"]


class SignInForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        request, username = cast(HttpRequest, self.request), self.cleaned_data.get("username", "")
        try:
            throttling.refuse_if_throttled(request, username)
            return super().clean()
        except ThrottledError as error:
            message = _("Too many wrong passwords. Wait 15 minutes, or ask for a reset link.")
            raise ValidationError(message) from error
        except ValidationError:
            throttling.record_failure(request, username)
            raise


class SignIn(views.LoginView):
    template_name = "accounts/login.html"
    form_class = SignInForm
    extra_context = {"needs_first_admin": services.needs_first_admin}

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_valid(form)
        throttling.remember_browser(response, form.get_user())
        return response


def _enter(request: HttpRequest, user: User, page: str, *ids: int) -> HttpResponse:
    login(request, user)
    response = redirect(page, *ids)
    throttling.remember_browser(response, user)
    return response


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not services.may_set_up(token):
        return redirect("login")
    form = AccountForm(request.POST or None)
    if form.is_valid():
        username, password = form.cleaned_data["username"], form.cleaned_data["password1"]
        try:
            user = services.create_first_admin(token=token, username=username, password=password)
        except RefusedError as error:
            form.add_error(None, str(error))
        else:
            return _enter(request, user, "projects")
    return render(request, "accounts/setup.html", {"form": form})


@login_not_required
@never_cache
def invitation(request: HttpRequest, key: str) -> HttpResponse:
    user = request.user if request.user.is_authenticated else None
    form = None if user else AccountForm(request.POST or None)
    try:
        offer = inviting.invitation_with(key)
        is_member = user and offer.project.memberships.filter(user=user).exists()
        if request.method == "POST" and not is_member and (form is None or form.is_valid()):
            fields = form.cleaned_data if form else {}
            username, password = fields.get("username", ""), fields.get("password1", "")
            member = inviting.accept(key=key, user=user, username=username, password=password)
            return _enter(request, member.user, "overview", member.project_id)
    except services.DeadLinkError:
        return _dead_link(request)
    context = {"form": form, "invitation": offer, "is_member": is_member}
    return render(request, "accounts/invitation.html", context)


@login_not_required
@never_cache
def reset(request: HttpRequest, key: str) -> HttpResponse:
    try:
        form = SetPasswordForm(resetting.person_to_reset(key), request.POST or None)
        if form.is_valid():
            user = resetting.reset_password(key=key, password=form.cleaned_data["new_password1"])
            return _enter(request, user, "projects")
    except services.DeadLinkError:
        return _dead_link(request)
    return render(request, "accounts/reset.html", {"form": form})


def _dead_link(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/dead_link.html", status=services.DeadLinkError.status)


def tokens(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/tokens.html")


def people(request: HttpRequest) -> HttpResponse:
    services.require_site_admin(cast(User, request.user))
    return render(request, "accounts/people.html")


change_password = views.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url=reverse_lazy("projects")
)

urlpatterns = [
    path("setup/<str:token>/", setup, name="setup"),
    path("login/", SignIn.as_view(), name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="password"),
    path("join/<str:key>/", invitation, name="invitation"),
    path("reset/<str:key>/", reset, name="reset"),
    path("tokens/", tokens, name="tokens"),
    path("people/", people, name="people"),
]
