from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.projects.api import ProjectSerializer
from annotator.projects.views import UserView
from annotator.sample.services import load_sample


class SampleProject(UserView):
    @extend_schema(request=None, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        """Create a project from the sample files."""
        project = load_sample(user=self.user)
        return Response(ProjectSerializer(project.memberships.get()).data, 201)
