"""hypercert beside its first release and other solvers: ``python -m benchmarks.race``.

``plan`` lists the runs, ``tasks`` says what each does, ``worker`` times it, and ``record`` keeps
the results, from which ``figures`` and ``report`` write the page.
"""
