"""What all plots have in common."""

from __future__ import annotations

from typing import Any

GREY, ORANGE = "#8792a0", "#e0701e"  # both show on white and on a dark theme


def plain(text: str) -> str:
    """Text that matplotlib will not read as a formula."""
    return text.replace("$", r"\$")


def tidy(axes: Any, title: str) -> None:
    axes.set_title(plain(title), fontsize=10, loc="left")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
