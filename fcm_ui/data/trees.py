"""Context trees, cached. A sequence is counted once, whatever β is."""

from fcm_core.models.context_trees import ContextTree, Forest
from fcm_ui.data.computed import Subject
from fcm_ui.live.cache import cached


@cached
def tree(subject: Subject, max_depth: int, beta: float) -> ContextTree:
    return _forest(subject, max_depth).tree(None, beta)


@cached
def _forest(subject: Subject, max_depth: int) -> Forest:
    return Forest(subject.sequence, max_depth)
