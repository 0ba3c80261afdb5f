"""Kills a process in the middle of its work, to see what it leaves in the database."""

import multiprocessing
import os
import signal
from itertools import count

from django.apps import apps
from django.db import connection, connections

from config.backup import tables


def all_data():
    """Every row that a backup holds, less the revision number, which is random."""
    data = {}
    for record in tables.dump(apps):
        if isinstance(record, dict):
            rows = data[record["model"]] = []
        else:
            rows.append(record)
    del data["plans.revision"]
    return data


def _die_after(writes, action):
    done = count(1)

    def watch(execute, sql, *rest):
        result = execute(sql, *rest)
        if sql.startswith(("INSERT", "UPDATE", "DELETE")) and next(done) == writes:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    with connection.execute_wrapper(watch):
        action()


def states_left_by_killing(action, step=1):
    """Runs `action` in a child that is killed after its first write, then its second, until one finishes.

    Returns the data as each killed child left it.
    """
    states = []
    for writes in count(1, step):
        connections.close_all()
        child = multiprocessing.get_context("fork").Process(target=_die_after, args=(writes, action))
        child.start()
        child.join()
        if child.exitcode != -signal.SIGKILL:
            assert child.exitcode == 0
            return states
        states.append(all_data())
