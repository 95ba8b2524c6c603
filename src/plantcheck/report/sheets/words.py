"""The fixed wording of sheets and forms."""

from functools import cache

from plantcheck.calc.expr import Language, Text

_WORDS = {
    "sheet": Text("Calculation sheet", "計算書"),
    "form": Text("Calculation form", "計算シート"),
    "pass": Text("PASS", "合格"),
    "review": Text("REVIEW", "要確認"),
    "fail": Text("FAIL", "不合格"),
    "invalid": Text("INVALID", "未評価"),
    "ok": Text("OK", "OK"),
    "exceeds": Text("EXCEEDS", "NG"),
    "status": Text("Status", "判定"),
    "plant": Text("Plant", "プラント"),
    "input_from": Text("Input", "入力元"),
    "place": Text("{file}, row {row}", "{file} {row}行目"),
    "file": Text("File", "ファイル"),
    "row": Text("Row", "行"),
    "run": Text("Run", "実行"),
    "run_line": Text(
        "{run_id}, {time:%Y-%m-%d %H:%M} UTC, plantcheck {version}",
        "第{run_id}回 {time:%Y-%m-%d %H:%M} UTC、plantcheck {version}",
    ),
    "scenario": Text("Scenario", "検討ケース"),
    "method": Text("Method", "計算方法"),
    "source": Text("Source", "出典"),
    "utilization": Text("Utilization", "検定比"),
    "ratio": Text("Ratio", "検定比"),
    "governing": Text("Governing check", "支配的な照査"),
    "results": Text("Results", "照査結果"),
    "check": Text("Check", "照査項目"),
    "basis": Text("Basis", "基準"),
    "case": Text("Case", "ケース"),
    "demand": Text("Demand", "発生値"),
    "capacity": Text("Capacity", "許容値"),
    "unit": Text("Unit", "単位"),
    "published": Text("Published", "原典"),
    "supplementary": Text("Supplementary", "補足"),
    "same": Text("the same", "原典と同じ"),
    "bases": Text(
        "Published checks follow the source as printed. "
        "Supplementary checks add what it omits, and count where they are worse.",
        "「原典」は出典のとおりの照査、"
        "「補足」は出典が省いた事項を加えた照査であり、原典より厳しい場合に判定に用いる。",
    ),
    "notes": Text("Notes", "注記"),
    "inputs": Text("Inputs", "入力条件"),
    "quantity": Text("Quantity", "項目"),
    "symbol": Text("Symbol", "記号"),
    "value": Text("Value", "値"),
    "origin": Text("From", "出所"),
    "default": Text("default", "既定値"),
    "catalogue": Text("catalogue", "カタログ"),
    "setting": Text("plant setting", "プラント設定"),
    "derived": Text("from the tables", "入力表より"),
    "own_column": Text("the plant's own column", "プラント独自の列"),
    "evaluated": Text("Values evaluated, case by case", "ケースごとの評価値"),
    "by_row": Text("Steps, row by row", "各行の計算値"),
    "governs": Text("governs a check", "いずれかの照査を支配する行"),
    "omitted": Text("{count} more rows are not shown.", "ほか {count} 行は省略した。"),
    "working": Text("Working", "計算過程"),
    "not_repeated": Text(
        "Each check is worked for the case that governs it. A step whose numbers stand above is not repeated.",
        "各照査は最も厳しいケースについて示す。同じ数値の計算は繰り返さない。",
    ),
    "together": Text("Together in this case", "このケースで同時に用いる値"),
    "for_the_record": Text("Further values", "参考値"),
    "since": Text("since", "条件"),
    "assumptions": Text("Assumptions", "計算の前提"),
    "rejects": Text("Why it could not be evaluated", "評価できない理由"),
    "column": Text("Column", "列"),
    "reason": Text("Cause", "原因"),
    "differs": Text(
        "DO NOT RELY ON THIS WORKING: plantcheck {version} does not reproduce the stored results of this run. "
        "The status is the stored one, and the working is today's. Run the plant again.",
        "この計算過程は使用しないこと：plantcheck {version} の再計算は、この実行で保存された結果と一致しない。"
        "判定は保存された値、計算過程は再計算による値である。プラントを再実行すること。",
    ),
    "stored": Text("Stored", "保存値"),
    "today": Text("Today", "再計算"),
    "advice": Text("Margin and proposals", "余裕度と対策案"),
    "load_factor": Text("Factor on all loads at which a check reaches 1", "検定比が 1 に達する全荷重の倍率"),
    "seismic_factor": Text("Factor on seismic loads at which a check reaches 1", "検定比が 1 に達する地震荷重の倍率"),
    "current": Text("Now", "現状"),
    "proposed": Text("Proposed", "対策案"),
    "after": Text("Utilization after", "対策後の検定比"),
    "checker": Text("Checked by", "照査"),
    "approver": Text("Approved by", "承認"),
    "date": Text("Date", "日付"),
    "disclaimer": Text(
        "This is a screening aid, not a certified calculation.",
        "本書はスクリーニングの補助資料であり、認証された計算書ではない。",
    ),
    "form_page": Text("Form", "入力と判定"),
    "checks_page": Text("Checks", "照査"),
    "rules_page": Text("Rules", "入力の検査"),
    "catalogue_page": Text("Catalogue", "カタログ"),
    "how_to": Text(
        "Change the yellow cells. A blank is never read as 0.", "黄色のセルを変更できる。空欄を 0 とは扱わない。"
    ),
    "fixed": Text("as in the run; it cannot be changed here", "実行時の値（このシートでは変更できない）"),
    "about": Text("About this form", "このシートについて"),
    "governing_case": Text("Governing case", "支配的なケース"),
    "formula": Text("Formula", "計算式"),
    "variant": Text("Variant", "場合"),
    "reference": Text("Reference", "根拠"),
    "as_read": Text("Inputs as read", "読み取った入力値"),
    "entry": Text("Entry", "該当行"),
    "part": Text("Part of a formula", "式の一部"),
    "applies": Text("Applies", "適用"),
    "rule": Text("What is wrong where the rule is broken", "検査に反する場合の内容"),
    "broken": Text("Broken", "該当"),
    "unreadable": Text("an input cell holds the wrong kind of value", "入力セルに読み取れない値がある"),
    "not_listed": Text(
        "this form's catalogue has no such entry; choose one of its own, or type the properties",
        "このシートのカタログに該当がない。カタログにあるものを選ぶか、特性値を入力すること",
    ),
    "no_number": Text(
        "a check gives no real number, or none applies; look for a blank or an impossible size",
        "数値が得られない照査があるか、適用される照査がない。空欄や成り立たない寸法を確認すること",
    ),
    "catalogue_note": Text("The entries that this form looks up.", "このシートが参照するカタログ値。"),
    "contents": Text("Contents", "目次"),
}


@cache
def words(language: Language) -> dict[str, str]:
    return {key: text.say(language) for key, text in _WORDS.items()}
