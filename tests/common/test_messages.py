import copy
import json
import pickle

import pytest

from balancer_wb.common import messages
from balancer_wb.common.errors import BalancerError, SizeError
from balancer_wb.common.messages import as_record, from_record, joined, message, tr
from balancer_wb.common.units import Units

# A label that looks like a quantity, a flag and a field.
LABEL = "Pin 8 mm (--rpm) {0.__class__}"
NESTED = message(
    "too-thick",
    "{}",
    joined(
        [
            tr("'{}' is {:.3g mm} thick {--thickness}.", LABEL, 25.4),
            "",
            tr("Try it {:flag}.", "--side top"),
        ]
    ),
)


def test_units_and_flags_follow_the_fields_and_never_the_words():
    assert f"'{LABEL}' is 25.4 mm thick (--thickness). Try it (--side top)." == NESTED
    in_panel = NESTED.shown(Units("in")).shown(flags=False)
    assert (in_panel, in_panel.code) == (f"'{LABEL}' is 1 in thick. Try it.", "too-thick")


@pytest.mark.parametrize(
    "again",
    [
        copy.deepcopy,
        lambda each: pickle.loads(pickle.dumps(each)),
        lambda each: from_record(json.loads(json.dumps(as_record(each)))),
    ],
)
def test_a_message_outlasts_copying_and_storing(again):
    found = again(NESTED)
    assert (found, found.code, found.shown(Units("in"))) == (
        NESTED,
        "too-thick",
        NESTED.shown(Units("in")),
    )


def test_a_translation_may_reorder_the_fields_and_a_wrong_one_is_passed_over(monkeypatch):
    known = {"{} of {:g mm}": "{1:g mm}: {0}", "{} parts": "{} {} Teile"}
    monkeypatch.setattr(messages, "_translate", lambda text: known.get(text, text))
    assert (tr("{} of {:g mm}", "A", 3), tr("{} parts", 2)) == ("3 mm: A", "2 parts")


def test_an_error_has_its_messages_code():
    error = SizeError.because("too-thin", "'{}' is too thin.", "Crank", parts=["Crank"])
    assert (str(error), error.code, error.parts) == ("'Crank' is too thin.", "too-thin", ("Crank",))
    assert (str(own := BalancerError("Of a script {}")), own.code) == ("Of a script {}", "refused")
