"""What the rules need to know of a campaign's index, once its checkpoint has run."""

import json
import shutil
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

_STAGES = ("quality", "waves", "spectra")
_BOTH = ("waves", "spectra")
_GATHERED = {"spectra": ("spectra",), "statistics": ()}


@dataclass(frozen=True)
class Shards:
    folder: Path
    kind: str
    by_name: dict[str, dict[str, Any]]
    has_vendor: bool = False
    is_gridded: bool = False

    def files(self, shard: str) -> list[str]:
        return self.by_name[shard]["files"]

    def samples(self, shard: str) -> int:
        return self.by_name[shard]["samples"]

    def digest(self, shard: str) -> str:
        return self.by_name[shard]["digest"]

    def outputs(self, stage: str) -> list[str]:
        """That stage's file in every shard. Spectra and statistics go through one stage alone."""
        if self.kind in _GATHERED:
            stage = "provided" if stage == "spectra" else ""
        return [str(self.folder / "shards" / s / f"{stage}.nc") for s in self.by_name if stage]

    def tables(self) -> list[str]:
        """Every stage's table of records, in every shard."""
        return [path for stage in _STAGES for path in self.outputs(stage)]

    def gathered(self, name: str) -> list[str]:
        """The campaign's `waves` or `spectra`, if its kind has them."""
        return [str(self.folder / f"{name}.nc")] if name in _GATHERED.get(self.kind, _BOTH) else []

    def gridded(self) -> list[str]:
        """The shard of a campaign whose files have their own spectra by direction."""
        return self.outputs("spectra") if self.is_gridded else []

    def gridded_files(self) -> list[str]:
        return self.files("all") if self.is_gridded else []

    def shown(self) -> dict[str, str]:
        """What the campaign's figures need of the files that its data decide."""
        gathered = {name: path for name in _BOTH for path in self.gathered(name)}
        if self.has_vendor:
            gathered["vendor"] = str(self.folder / "vendor.nc")
        return gathered | {f"samples_{Path(p).parent.name}": p for p in self.outputs("samples")}


def shards_of(checkpoint: Any, campaign: str) -> Shards:
    """The campaign's shards. Until the index exists, Snakemake postpones the caller's job."""
    index = Path(checkpoint.get(campaign=campaign).output.index_file)
    return _read(index, index.stat().st_mtime_ns)


def remove_stale(
    folder: Path, kind: str, names: Collection[str], *, has_vendor: bool = False
) -> None:
    """Remove what a campaign's files no longer give rise to."""
    for shard in (folder / "shards").glob("*"):
        if shard.name not in names:
            shutil.rmtree(shard, ignore_errors=True)
    for name in set(_BOTH) - set(_GATHERED.get(kind, _BOTH)):
        (folder / f"{name}.nc").unlink(missing_ok=True)
    for name in () if has_vendor else ("vendor.nc", "vendor.csv"):
        (folder / name).unlink(missing_ok=True)


@lru_cache(maxsize=256)
def _read(index: Path, _modified: int) -> Shards:
    stored = json.loads(index.read_text(encoding="utf-8"))
    for shard in stored["shards"].values():
        del shard["windows"]
    return Shards(
        index.parent,
        stored["kind"],
        stored["shards"],
        stored.get("has_vendor", False),
        stored.get("is_gridded", False),
    )
