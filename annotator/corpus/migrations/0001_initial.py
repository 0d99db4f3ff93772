import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("treebank", "Treebank"),
                            ("text", "Text"),
                            ("dictionary", "Dictionary"),
                            ("tagged", "Tagged"),
                        ],
                        max_length=20,
                    ),
                ),
                ("format", models.CharField(max_length=20)),
                ("encoding", models.CharField(max_length=40)),
                (
                    "size",
                    models.PositiveIntegerField(help_text="Sentences, or a dictionary's words."),
                ),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "importing",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="jobs.job",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to="projects.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LexiconEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("word", models.TextField()),
                ("tags", models.JSONField()),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="corpus.document",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Sentence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(help_text="In its document, from 1.")),
                (
                    "imported",
                    models.BooleanField(default=False, help_text="It came with its words."),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("raw", "Raw"),
                            ("parsed", "Parsed"),
                            ("in_progress", "In Progress"),
                            ("done", "Done"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "revision",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="The number of the current revision; 0 while the tree is the parser's.",
                    ),
                ),
                ("extracted", models.PositiveIntegerField(default=0)),
                (
                    "flagged",
                    models.BooleanField(
                        default=False, help_text="Imported with a fault that remains."
                    ),
                ),
                ("sent_id", models.TextField(default="")),
                ("length", models.PositiveIntegerField(help_text="In words.")),
                ("text", models.TextField()),
                ("stamp", models.PositiveBigIntegerField(default=0)),
                ("packed_tree", models.BinaryField()),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sentences",
                        to="corpus.document",
                    ),
                ),
                (
                    "joined_to",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="corpus.sentence",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ["document_id", "position"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "parent",
                    models.PositiveIntegerField(
                        help_text="The revision it was made from; 0 for none."
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("import", "Import"),
                            ("edit", "Edit"),
                            ("split", "Split"),
                            ("join", "Join"),
                            ("replace", "Replace"),
                        ],
                        default="import",
                        max_length=20,
                    ),
                ),
                ("pins", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("raw", "Raw"),
                            ("parsed", "Parsed"),
                            ("in_progress", "In Progress"),
                            ("done", "Done"),
                        ],
                        max_length=20,
                    ),
                ),
                ("packed_tree", models.BinaryField()),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sentence",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="corpus.sentence",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TaggedSentence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("packed_tree", models.BinaryField()),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="corpus.document",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(fields=["project", "stamp"], name="stamped"),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(
                fields=["project", "joined_to", "document", "position"],
                name="corpus_sent_project_700f75_idx",
            ),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(
                fields=["project", "joined_to", "status", "document", "position", "length"],
                name="corpus_sent_project_b68a52_idx",
            ),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(
                fields=["project", "sent_id", "joined_to"], name="corpus_sent_project_980e1b_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(
                condition=models.Q(("flagged", True)),
                fields=["project", "joined_to", "document", "position"],
                name="flagged",
            ),
        ),
        migrations.AddIndex(
            model_name="sentence",
            index=models.Index(
                condition=models.Q(("extracted__lt", models.F("revision"))),
                fields=["project", "id"],
                name="awaiting_extraction",
            ),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(fields=("sentence", "number"), name="numbered_once"),
        ),
    ]
