"""The study of a rotor: it stores the request and any table, and sizes the corrections."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields
from enum import Enum
from typing import Any, ClassVar, NamedTuple

from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from ..core.rotor.unbalance import Unbalance, degrees
from ..host.part_settings import MassSetting
from ..host.spreadsheets import text_in
from ..host.types import Document, DocumentObject
from ..options.rotor import RotorSettings
from ..planning.rotor import nominal_corrections
from ..planning.rotor.case import Case, Correction, CorrectionPiece
from ..planning.rotor.model import ReferenceFrame, Rotor, read_rotor
from ..planning.rotor.plan import Plan, case_on, plan_on
from ..planning.rotor.table import case_of, sheet_of
from ..tabular.sheet import Sheet
from .inputs import gather_inputs
from .piece import failing_plainly
from .stored import HIDDEN, OUTPUT, READ_ONLY, Properties, property_of
from .studies import AnyStudy, any_study_in, inventory_of, pieces_in, pieces_of
from .views import ROTOR_LOOK, show

_REQUEST = {
    "Axis": (
        "String",
        "x, y or z; a datum line or a part, perhaps with an element. Proposed if empty",
    ),
    "Parts": ("StringList", "The parts that turn. Proposed if empty"),
    "Ground": ("StringList", "The parts that stand still. Proposed if empty"),
    "Ignore": ("StringList", "Parts to leave out"),
    "DefaultDensity": ("Float", "For parts without a material, in kg/m³. 0 refuses such parts"),
    "Speed": ("Float", "In rpm. 0 assumes 600"),
    "ServiceSpeed": ("Float", "For the grade, in rpm. 0 takes the speed"),
    "Planes": ("FloatList", "Their positions along the axis, in mm. Proposed if empty"),
    "Static": ("Bool", "Whether one plane is proposed in place of two"),
    "Bearings": ("FloatList", "Their two positions, in mm. Proposed if empty"),
    "Radius": ("FloatList", "Of all corrections or of each plane's, in mm. Proposed if empty"),
    "WeightMass": ("FloatList", "In place of the radius, in kg"),
    "Positions": ("String", "Fixed angles: such as 6, 6@15 or 0,90,200; or holes"),
    "WeightShape": ("Enumeration", "A tangent disc, a disc on an arm, or a slug on a face"),
    "Thickness": ("Length", "Of the weights. 0 chooses one"),
    "WeightDensity": ("Float", "In kg/m³. 0 assumes steel"),
    "Remove": ("Bool", "Whether holes are drilled in place of adding weights"),
    "Holes": ("Enumeration", "Along the axis, or towards it"),
    "HoleDepth": ("Length", "With a diameter, the most. 0 solves for it"),
    "HoleDiameter": ("Length", "0 solves for it, or chooses one"),
    "DrillPoint": ("Angle", "Of the drill's tip. 0 for a flat bottom"),
    "Grade": ("Float", "That is asked for, in mm/s"),
    "RotorMass": ("Float", "For the grade of a table, in kg"),
    "RotorCentre": ("FloatList", "The position of that mass, in mm"),
    "TableUnits": ("StringList", "For the columns that name none"),
    "Forces": ("Enumeration", "Whose forces the table lists"),
    "TrialWeights": ("Enumeration", "What became of each after its run"),
    "Phases": ("Enumeration", "How phases are counted, against the angles of weights"),
    "Sense": ("Enumeration", "Of the table's angles, on the model"),
    "Zero": ("Angle", "Where the table's 0° lies on the model"),
    "OnModel": ("Bool", "Whether the corrections of a table are put on the solids"),
}
_TABLE = {
    "Table": ("StringList", "The lines of a table of masses or measurements, if there is one"),
    "Sheet": ("LinkGlobal", "A spreadsheet, in place of those lines"),
}
_KEPT = {
    "HomePart": ("String", "The key of the part that positions and angles move with"),
    "HomePlacement": ("Placement", "Where that part lay when they were the world's"),
    "HasSheet": ("Bool", "Whether a spreadsheet is its source"),
    "Figures": ("String", "The corrections and their warnings, as JSON"),
}
_RESULTS = {"Corrections": ("StringList", "For each plane, its mass-radius in kg mm and its angle")}
_RENAMED = {
    "density": "DefaultDensity",
    "rpm": "Speed",
    "service_rpm": "ServiceSpeed",
    "shape": "WeightShape",
}


def _property(field: str) -> str:
    return _RENAMED.get(field) or property_of(field)


class Task(NamedTuple):
    """All that a rotor's study stores."""

    settings: RotorSettings = RotorSettings()
    text: str = ""  # of a table
    spreadsheet: DocumentObject | None = None
    home: ReferenceFrame | None = None
    is_lost: bool = False  # its spreadsheet is deleted

    def sheet(self, options: Mapping[str, Any]) -> Sheet | None:
        if self.is_lost:
            raise BalancerError(
                tr(
                    "The study's spreadsheet is deleted. Choose another table, or the solids "
                    "{--table ''}."
                )
            )
        if not (self.text or self.spreadsheet):
            return None
        title = self.spreadsheet.Label if self.spreadsheet else tr("Table")
        text = text_in(self.spreadsheet) if self.spreadsheet else self.text
        return sheet_of(title, text, self.settings, options)

    def read(
        self, document: Document, materials: Mapping[str, MassSetting]
    ) -> tuple[Case, Rotor | None]:
        sheet = self.sheet({})
        table = case_of(sheet, self.settings) if sheet else None
        if table and (table.blades or not table.planes or not self.settings.on_model):
            return table, None
        kept = [piece.PartKey for piece in pieces_in(document) if hasattr(piece, "PartKey")]
        rotor = read_rotor(
            inventory_of(document), self.settings, materials, self.home, kept, table is None
        )
        return case_on(rotor, self.settings, table), rotor

    def plan(self, document: Document, materials: Mapping[str, MassSetting]) -> Plan:
        case, rotor = self.read(document, materials)
        return (
            plan_on(rotor, case, self.settings)
            if rotor
            else Plan(self.settings, case, nominal_corrections.corrections(case, self.settings))
        )


class RotorStudy(AnyStudy):
    is_rotor, look = True, ROTOR_LOOK
    properties = (
        Properties("Study", _REQUEST),
        Properties("Study", _TABLE),
        Properties("Study", _KEPT, HIDDEN | OUTPUT),
        Properties("Result", _RESULTS, READ_ONLY | OUTPUT),
        *AnyStudy.properties,
    )
    defaults: ClassVar[Mapping[str, object]] = {
        _property(name): getattr(value, "value", value)
        for name, value in vars(RotorSettings()).items()
        if value
    }
    _plan: Plan | None = None  # shared with the pieces, for one recompute

    def choices(self, obj: DocumentObject) -> Mapping[str, Iterable[str]]:
        return {
            _property(field.name): [each.value for each in type(field.default)]
            for field in fields(RotorSettings)
            if isinstance(field.default, Enum)
        }

    def execute(self, obj: DocumentObject) -> None:
        self._plan, obj.Corrections = None, []
        gather_inputs(obj)
        with failing_plainly(obj):
            any_study_in(obj.Document)  # which refuses a newer format
            plan = self.plan(obj)
            if missing := _missing(obj, plan):
                raise BalancerError(
                    tr(
                        "The rotor or the study has changed, and further objects are needed: {}. "
                        "Balance again.",
                        missing,
                    ),
                    [obj.Label],
                )
            keep_figures(obj, plan)

    def plan(self, obj: DocumentObject) -> Plan:
        if not (self._plan and obj.Document.Recomputing):
            self._plan = stored_task(obj).plan(obj.Document, {})
        return self._plan


def add_rotor_study(document: Document) -> DocumentObject:
    study = document.addObject("App::FeaturePython", "RotorStudy")
    study.Label = tr("Rotor study")
    RotorStudy(study)
    show(study, ROTOR_LOOK)
    return study


def stored_task(study: DocumentObject | None) -> Task:
    """The properties are read as options are, since they can be edited."""
    if study is None:
        return Task()
    stored = {field.name: getattr(study, _property(field.name)) for field in fields(RotorSettings)}
    options = {name: getattr(value, "Value", value) for name, value in stored.items()}
    options["rotor_centre"] = next(iter(study.RotorCentre), None)
    given = {
        name: v for name, v in options.items() if v or isinstance(v, bool) or name == "rotor_centre"
    }
    home = ReferenceFrame(study.HomePart, study.HomePlacement) if study.HomePart else None
    return Task(
        RotorSettings().updated(given),
        "\n".join(study.Table),
        study.Sheet,
        home,
        study.HasSheet and not (study.Sheet or study.Table),
    )


def store_task(study: DocumentObject, task: Task, plan: Plan) -> None:
    for name, value in vars(task.settings).items():
        setattr(
            study,
            _property(name),
            list(value) if isinstance(value, tuple) else getattr(value, "value", value),
        )
    study.Table, study.Sheet = task.text.split("\n") if task.text else [], task.spreadsheet
    if plan.rotor:
        study.HomePart, study.HomePlacement = plan.rotor.home
    keep_figures(study, plan)


def keep_figures(study: DocumentObject, plan: Plan) -> None:
    """The dimensions go with the solids, so they are stored as those are."""
    listed = [
        asdict(each)
        | {
            "effect": [
                (v.real, v.imag) for v in (complex(each.effect.static), complex(each.effect.moment))
            ]
        }
        for each in plan.corrections
    ]
    study.HasSheet = study.Sheet is not None
    study.Figures = json.dumps(
        {
            "corrections": listed,
            "warnings": list(plan.warnings),
            "drilled": [part.place.key for part in plan.drilled],
        }
    )
    scale, unit = (1.0, "kg") if plan.case.in_masses else (1000.0, "kg mm")
    study.Corrections = [
        f"{each.label}: {scale * abs(amount):.6g} {unit}, {degrees(amount):.2f}°"
        for each in plan.corrections
        for amount in [each.effect.static * (-1 if each.removes else 1)]
    ]


def kept_figures(study: DocumentObject) -> tuple[list[Correction], list[str]]:
    figures = json.loads(study.Figures)
    corrections = [
        Correction(
            **each
            | {
                "effect": Unbalance(*(complex(*v) for v in each["effect"])),
                "pieces": [CorrectionPiece(**p) for p in each["pieces"]],
            }
        )
        for each in figures["corrections"]
    ]
    return corrections, figures["warnings"]


def drilled_keys(study: DocumentObject) -> set[str]:
    return set(json.loads(study.Figures)["drilled"])


def _missing(study: DocumentObject, plan: Plan) -> str:
    pieces = pieces_of(study)
    planes, keys = (
        {getattr(piece, name, None) for piece in pieces} for name in ("Plane", "PartKey")
    )
    labels = [
        plan.corrections[plane].label
        for plane, solids in plan.weights.items()
        if solids and plane not in planes
    ]
    labels += [
        tr("{} with holes", part.label) for part in plan.drilled if part.place.key not in keys
    ]
    return quoted(labels)
