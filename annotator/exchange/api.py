from django.urls import path

from annotator.exchange.export_api import Download, ExportReport
from annotator.exchange.upload_api import UploadDetail, UploadFile, UploadImport, Uploads

urlpatterns = [
    path("uploads/", Uploads.as_view()),
    path("uploads/<int:job_id>/", UploadDetail.as_view()),
    path("uploads/<int:job_id>/import/", UploadImport.as_view()),
    path("uploads/<int:job_id>/files/<int:file_id>/", UploadFile.as_view()),
    path("export/", Download.as_view()),
    path("export/report/", ExportReport.as_view()),
]
