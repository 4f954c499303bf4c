"""A contract for import-linter: a folder is used only through its ``__init__``."""

from importlinter import Contract, ContractCheck, fields, output


class FrontDoors(Contract):
    """Only a module inside a folder may import that folder's modules."""

    open_modules = fields.ListField(subfield=fields.StringField())

    def check(self, graph, verbose):
        breaches = [
            f"{importer} -> {imported}"
            for importer in sorted(graph.modules)
            for imported in sorted(graph.find_modules_directly_imported_by(importer))
            if imported not in self.open_modules
            and (folder := imported.rpartition(".")[0])
            and not f"{importer}.".startswith(f"{folder}.")
        ]
        return ContractCheck(kept=not breaches, metadata={"breaches": breaches})

    def render_broken_contract(self, check):
        for breach in check.metadata["breaches"]:
            output.print_error(breach, bold=False)
