import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("corpus", "0001_initial"),
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ParserModel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("preset", models.CharField(max_length=20)),
                (
                    "trained_on",
                    models.PositiveIntegerField(help_text="Sentences that it learnt from."),
                ),
                (
                    "scored_on",
                    models.PositiveIntegerField(
                        help_text="Held-out sentences that it was scored on."
                    ),
                ),
                (
                    "scores",
                    models.JSONField(
                        help_text="Percentages by measure, for `raw` and `tagged` input."
                    ),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("data", models.BinaryField()),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="parser_models",
                        to="projects.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CandidateList",
            fields=[
                (
                    "sentence",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="corpus.sentence",
                    ),
                ),
                ("packed", models.BinaryField()),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="parsing.parsermodel",
                    ),
                ),
            ],
        ),
    ]
