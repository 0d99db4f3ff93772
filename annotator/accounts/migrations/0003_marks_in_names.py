from django.db import migrations, models

import annotator.accounts.models


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_people")]

    operations = [
        migrations.AlterField(
            model_name="user",
            name="username",
            field=models.CharField(
                error_messages={"unique": "A user with that username already exists."},
                max_length=150,
                unique=True,
                validators=[annotator.accounts.models.validate_username],
                verbose_name="username",
            ),
        ),
    ]
