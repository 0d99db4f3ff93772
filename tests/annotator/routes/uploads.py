"""Files on their way in and out, and jobs."""

from tests.annotator.helpers import CAT, zipped

ROUTES = [
    ("GET", "jobs/", "reader", None),
    ("GET", "jobs/{job_id}/", "reader", None),
    ("DELETE", "jobs/{job_id}/", "admin", None),
    ("POST", "jobs/{queued_job}/cancel/", "admin", None),
    ("POST", "jobs/{job_id}/retry/", "admin", None),
    ("GET", "documents/", "reader", None),
    ("POST", "uploads/", "admin", {"file": CAT}),
    ("GET", "uploads/{job_id}/", "admin", None),
    ("POST", "uploads/{job_id}/import/", "admin", None),
    ("PUT", "uploads/{job_id}/files/{file_id}/", "admin", {"format": "text"}),
    ("DELETE", "uploads/{job_id}/files/{file_id}/", "admin", None),
    ("GET", "export/", "linguist", None),
    ("GET", "export/report/", "linguist", None),
]
WHILE_FROZEN = [("POST", "jobs/{queued_job}/cancel/")]


def prepare(api, project):
    api.upload(zipped({"a": CAT, "b": CAT}))
    job = api.upload(zipped({"a": CAT + "1\tbroken\n", "b": CAT}))
    return {
        "job_id": job["id"],
        "file_id": api.get(f"uploads/{job['id']}/")["files"][0]["id"],
        "queued_job": api.send_file(CAT)["id"],
    }
