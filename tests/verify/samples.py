"""A call of each kind that writes a proof, and proofs as data that a test can change."""

import json
import zipfile

# Each runs among the example files. fixtures/proofs holds what they wrote, for each format version.
CALLS = {
    "solve": "solve recipes.txt --pair cocoa basil --lambda 1/8",
    "gate": "gate recipes.txt --source @sweet.txt --sink butter milk oil --set sweet.txt --value 5",
    "response": "response recipes.txt --pair cocoa basil --ground rice leek",
    "responses": "response recipes.txt --pairs pairs.csv",
    "resolvent": "resolvent recipes.txt --at cocoa sugar --lambda 1/2 --ground basil",
    "heat": "heat recipes.txt --at cocoa --time 2 --steps 3 --every 2",
    "pagerank": "pagerank recipes.txt --seeds cocoa --alpha 0.9",
    "cluster": "cluster recipes.txt --seeds cocoa --size 3",
    "cluster-quadratic": "cluster recipes.txt --seeds cocoa --method quadratic --kappa 0.2",
    "cluster-improved": "cluster recipes.txt --seeds cocoa --size 3 --improve --epsilon 2",
    "cut": "cut recipes.txt --source cocoa vanilla --sink basil",
    "improve": "improve recipes.txt --set sweet.txt --seeds cocoa --epsilon 3/2",
    "label": "label recipes.txt --labels tastes.csv",
    "label-clique": "label recipes.txt --labels tastes.csv --model clique --readout edges",
}


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: json.loads(archive.read(name)) for name in archive.namelist()}


def write(path, contents):
    """A member that is not bytes is written as JSON."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, value in contents.items():
            archive.writestr(name, value if isinstance(value, bytes) else json.dumps(value))
    return path
