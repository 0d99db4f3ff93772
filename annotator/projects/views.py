"""The bases of API views."""

from typing import Any, cast

from rest_framework.generics import GenericAPIView
from rest_framework.request import Request

from annotator.accounts.models import User
from annotator.projects.access import membership_of


class UserView(GenericAPIView[Any]):
    @property
    def user(self) -> User:
        return cast(User, self.request.user)


class ProjectView(UserView):
    """Lets members in. Services check for any higher role."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.membership = membership_of(self.user, kwargs["project_id"])
        self.project = self.membership.project
