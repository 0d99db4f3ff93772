from django.contrib.auth import login, views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import BaseUserCreationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse_lazy

from annotator.accounts import services
from annotator.accounts.models import User
from annotator.errors import RefusedError


class FirstAdminForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username"]


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not services.may_set_up(token):
        return redirect("login")
    form = FirstAdminForm(request.POST or None)
    if form.is_valid():
        username, password = form.cleaned_data["username"], form.cleaned_data["password1"]
        try:
            user = services.create_first_admin(token=token, username=username, password=password)
        except RefusedError as error:
            form.add_error(None, str(error))
        else:
            login(request, user)
            return redirect("projects")
    return render(request, "accounts/setup.html", {"form": form})


sign_in = views.LoginView.as_view(
    template_name="accounts/login.html",
    extra_context={"needs_first_admin": services.needs_first_admin},
)
change_password = views.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url=reverse_lazy("projects")
)

urlpatterns = [
    path("setup/<str:token>/", setup, name="setup"),
    path("login/", sign_in, name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="password"),
]
