"""The table that test_access.py tries, a module for each feature. A module has:

ROUTES: rows of method, path, least role, and a body or query, which may be a function of the ids.
    A path is relative to the project's API unless it starts with "/". Outside a project the least
    role is "visitor", "person" (anyone signed in), "site admin" or "owner" (who made the row).
prepare(api, project): makes the rows that the routes need, two or more for each list, and returns
    the ids that fill the paths.
LET_IN, if any: the status and error code of a route that lets its roles in, yet answers no 2xx.
WHILE_FROZEN, if any: the routes other than GET that go on in a frozen project.
"""
