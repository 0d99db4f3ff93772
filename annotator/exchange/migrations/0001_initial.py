import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="UploadedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                (
                    "format",
                    models.CharField(help_text="As chosen; empty to recognise it.", max_length=20),
                ),
                (
                    "encoding",
                    models.CharField(help_text="As chosen; empty to recognise it.", max_length=40),
                ),
                (
                    "split",
                    models.TextField(
                        default="",
                        help_text="Corrected paragraphs: a sentence a line, a blank line between them.",
                    ),
                ),
                ("preview", models.JSONField(null=True)),
                ("data", models.BinaryField()),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="jobs.job",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
