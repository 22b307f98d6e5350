"""The Python that reproduces a sweep and its chart."""

from fcm_core.study.sweeps import SETTINGS, Sweep


def snippet(design: Sweep, watch: str, source_code: str = "") -> str:
    names = ["max_order"] if source_code else SETTINGS
    held = [f"{name}={value!r}" for name in names if (value := getattr(design, name)) is not None]
    lines = [
        f"{design.vary!r}, {list(design.values)}",
        ", ".join([f"replicates={design.replicates}, seed={design.seed}", *held]),
    ]
    if design.by:
        lines.insert(1, f"by={ {design.by: list(design.by_values)} }")
    if source_code:
        lines.append("source=source")
    if design.cutoff:
        lines.append("cutoff=True")
    methods = f", methods={list(design.methods)}" if design.cutoff else ""
    arguments = "".join(f"    {line},\n" for line in lines)
    call = f"rows = fcm_core.sweep(\n{arguments})\nfcm_plot.sweep(rows, {watch=}{methods}).show()"
    call = call.replace("'", '"').replace("inf", 'float("inf")')
    source = f"source = {source_code}\n" if source_code else ""
    return f"import fcm_core\nimport fcm_plot\n\n{source}{call}"
