"""The table of exceedances that an engineer has accepted. A waiver never alters a status."""

from plantcheck.calc import Column, Range, Table, Text
from plantcheck.methods.common import TAG

# fmt: off
kind = Column("kind", "", "Kind of the component", "種別", type="text", required=True)
check = Column("check_name", "", "Check that is accepted", "照査項目", type="text", required=True, aliases=("check",))
WAIVERS = Table(
    "waivers",
    Text("Waivers", "特別採用"),
    aliases=("特採", "適用除外"),
    key=(kind, TAG, check),
    columns=(
        kind,
        TAG,
        check,
        Column("max_utilization", "", "Highest accepted utilization", "許容する検定比", Range(1, above_low=True), required=True,
               aliases=("highest accepted utilization", "accepted utilization", "utilization")),
        Column("reason", "", "Why it is acceptable", "理由", type="text", required=True),
        Column("approver", "", "Who accepted it", "承認者", type="text", required=True),
        Column("expires", "", "Last day on which it holds", "有効期限", type="date", required=True,
               aliases=("expiry", "expiry date", "expires on")),
    ),
)
