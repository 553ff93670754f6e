#!/usr/bin/env bats
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

stored=$BATS_TEST_DIRNAME/format-1

# checked LOG ID [FAULT]
checked() {
    dispmc -d "sim${3:+:fault=$3}" check --station-id line-1 --dut-id "$2" --log "$1" >/dev/null || (($? == 1))
}

# Two boards, of which one passes only its retest.
shift_in() {
    checked "$1" SN1 enable-stuck
    checked "$1" SN1
    checked "$1" SN2
}

# probed PAGE EXPRESSION: the JSON value of a JavaScript expression about `page`, once Chromium has
# loaded that in a frame.
probed() {
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
        --disable-component-update --disable-sync --allow-file-access-from-files "--user-data-dir=$PWD/profile")
    ((EUID != 0)) || flags+=(--no-sandbox)
    cat >probe.html <<END
<!DOCTYPE html><meta charset="utf-8"><iframe src="$1" width="${WIDTH:-1100}" height="800"></iframe><pre></pre>
<script>
onload = () => {
    const page = frames[0].document, all = query => [...page.querySelectorAll(query)];
    const texts = query => all(query).map(element => element.textContent);
    const bytes = new TextEncoder().encode(JSON.stringify($2));
    document.querySelector("pre").textContent = btoa(String.fromCharCode(...bytes));
};
</script>
END
    timeout 200 chromium "${flags[@]}" --dump-dom "file://$PWD/probe.html" >dom 2>browser.log ||
        { cat browser.log >&2 && return 1; }
    grep -oP '<pre>\K[^<]+' dom | base64 -d
}

@test "a report counts the boards of a station's log, in either format" {
    for log in line.csv line.jsonl; do
        shift_in "$log"
        run -0 dispmc --json report "$log"
        same "$(jq -c '[.command, .ok, .boards, .first_pass_yield, .final_yield, .retests, .causes]' <<<"$output")" \
            '["report",true,2,0.5,1,1,[{"code":"enable-stuck","boards":1}]]'
        same "$(field '[.by_fixture[] | [.fixture, .station, .boards, .first_pass_yield]]')" \
            '[["sim:fault=enable-stuck","line-1",1,0],["sim","line-1",1,1]]'
        same "$(field '[.by_station[].station, ([.by_day[].boards] | add), .simulated_records]')" '["line-1",2,3]'
        run -0 dispmc -q report "$log"
        contains "$output" "first-pass yield  50.0 %" "final yield       100.0 %" "warning: simulated: 3 of 3"
    done
}

@test "a board is the same in a CSV and a JSON log, whatever its id and the order of the logs" {
    for id in 0042 "'x" =1+1 'a "b"; c,d' 1E5 Müller; do
        checked first.csv "$id" enable-stuck
        dispmc -d sim check --dut-id "$id" --log first.csv --log later.jsonl >/dev/null
    done
    run -0 dispmc --json report later.jsonl first.csv
    same "$(field '[.boards, .first_pass_yield, .final_yield, .repeated_records]')" '[6,0,1,6]'
}

@test "the stored logs are read, also as a spreadsheet saves them" {
    sed -E 's/,([^ ])/\t\1/g; s/,([^ ])/\t\1/g; s/179773[0-9]{7}/1,79774E+12/g; s/true$/WAHR/; s/$/\r/' "$stored/log.csv" |
        sed -E "s/'//; s/2026-12-20T02:50:52Z/20.12.2026 02:50/" | iconv -t UTF-16 >saved.txt
    for log in "$stored/log.csv" "$stored/log.jsonl" saved.txt; do
        run -0 dispmc --json report "$log"
        same "$(field '[.boards, .final_yield, .by_day[].day, .simulated_records, .failed_boards[].dut_id]')" \
            '[2,0.5,"2026-12-20",2,"SN \"7\", b"]'
    done
    run -0 dispmc --json report "$stored/log.csv" saved.txt
    same "$(field '[.boards, .retests, .repeated_records]')" '[2,0,2]'
}

@test "a log given twice, by any path, is read once" {
    shift_in line.csv
    ln -s line.csv link.csv
    run -0 dispmc --json report line.csv link.csv
    same "$(field '[.records, .retests, .warnings[-1]]')" '[3,1,"the log link.csv was given twice, and is read once"]'
}

@test "logs can come from pipes" {
    mkfifo fifo
    cat "$stored/log.jsonl" >fifo &
    exec 5<fifo
    wait $!
    run -0 timeout 60 dispmc --json report - <(cat "$stored/log.csv") <&5
    same "$(field '[.boards, .records]')" '[2,4]'
}

@test "days are those of UTC unless local time is asked for" {
    same "$(TZ=PST8 dispmc --json report "$stored/log.csv" | query '.by_day[].day')" 2026-12-20
    same "$(TZ=PST8 dispmc --json report --local-time "$stored/log.csv" | query '.by_day[].day')" 2026-12-19
}

@test "a row that cannot be read is named even with -q, and the rest is reported with exit 2" {
    checked line.csv SN1
    echo 'new reel from here' >>line.csv
    checked line.csv SN2
    run -2 --separate-stderr dispmc -q --json report line.csv --html page.html
    contains "${stderr-}" "dispmc: line.csv:3: cannot read the row: " "new reel from here"
    same "$(field '[.ok, .boards, .unreadable_rows, .unreadable[0].log, .unreadable[0].line]')" '[false,2,1,"line.csv",3]'
    contains "$(<page.html)" "1 row could not be read" "new reel from here"
}

@test "without a record there is no yield, and no earlier page stays" {
    dispmc report "$stored/log.csv" --html page.html
    head -n 1 "$stored/log.csv" >empty.csv
    run -2 --separate-stderr dispmc --json report empty.csv --html page.html
    contains "${stderr-}" "no record was found"
    same "$(field '[.ok, .boards, .first_pass_yield, .final_yield]')" '[false,0,null,null]'
    run -1 grep '50.0 %' page.html
}

@test "a missing log is refused" {
    refused "no log given" report
    refused "cannot read the log none.csv: No such file" report "$stored/log.csv" none.csv
}

@test "the page replaces no log and no other file" {
    cp "$stored/log.jsonl" log
    echo '<!DOCTYPE html><p>mine' >mine.html
    : >fresh
    ln log hard.html
    ln -s fresh soft.html
    refused "names a log" report log --html hard.html
    refused "names a log" report log fresh --html soft.html
    refused "names a log" report --html tomorrow.csv log
    refused "it is not a report from dispmc" report "$stored/log.csv" --html log
    refused "it is not a report from dispmc" report log --html mine.html
    cmp log "$stored/log.jsonl"
    same "$(cat mine.html fresh)" '<!DOCTYPE html><p>mine'
    [[ ! -e tomorrow.csv ]]
    run -3 dispmc report log --html /dev/full
}

@test "an interrupted report gives no figures" {
    mkfifo fifo
    dispmc report fifo >out &
    exec 5>fifo
    cat "$stored/log.csv" >&5
    kill -TERM $!
    wait $! || status=$?
    same "$status:$(<out)" 143:
}

@test "in a browser the page has its figures and plots, and loads nothing" {
    shift_in line.csv
    dispmc report line.csv --html page.html
    # shellcheck disable=SC2016  # JavaScript
    output=$(probed page.html '({
        totals: texts("#totals dt + dd"), warnings: texts("#warnings li"), causes: texts("#causes-plot text"),
        fixtures: texts("#by-fixture td:first-child"),
        lines: all("#yield-plot polyline").length,
        finalIsAbove: all(".final circle").some((dot, i) => dot.cy.baseVal.value < all(".first circle")[i].cy.baseVal.value),
        outside: all("svg text, svg rect, svg circle").filter(part => {
            const box = part.getBoundingClientRect(), plot = part.closest("svg").getBoundingClientRect();
            return !box.width || box.left < plot.left || box.right > plot.right || box.top < plot.top || box.bottom > plot.bottom;
        }).length,
        references: all("script, link, [src], [href]").length + frames[0].performance.getEntriesByType("resource").length})')
    same "$(field .totals)" '["2","50.0 %","100.0 %","1","0"]'
    contains "$(field .warnings)" simulated
    same "$(field '[.causes, .fixtures]')" \
        '[["enable-stuck","1 board (50.0 %)"],["sim:fault=enable-stuck at line-1","sim at line-1"]]'
    same "$(field '[.lines, .finalIsAbove, .outside, .references]')" '[2,true,0,0]'
}

@test "on a narrow screen the plot shows the newest day, and no label touches another" {
    jq -c 'range(30) as $day | .dut_id += "\($day)" | .start_time_millis += $day * 86400000' "$stored/log.jsonl" >month.jsonl
    dispmc report month.jsonl --html page.html
    output=$(WIDTH=400 probed page.html 'all("#yield-plot g text").map(label => [label.textContent, label.getBoundingClientRect()])
        .filter(([, box]) => box.width).map(([text, box]) => [text, box.left, box.right])')
    same "$(field '[.[0][0], .[0][2] <= 400, .[0][1] > .[1][2], length > 1]')" '["2027-01-18",true,true,true]'
}

@test "in a browser every text from a log stays text" {
    text='</td></title></svg><img/src=x><script>document.title=1</script>&amp;"ü'
    jq -c --arg text "$text" '.dut_id = $text | .station_id = $text | .adapter.device = $text
        | .outcome_details[]?.code = $text' "$stored/log.jsonl" >'<img>.jsonl'
    echo "$text" >>'<img>.jsonl'
    run -2 dispmc report '<img>.jsonl' --html page.html
    output=$(probed page.html '({title: page.title, injected: all("img, script").length,
        texts: ["#failed-boards td", "#by-station td", "#causes-plot text"].map(query => texts(query)[0]),
        log: texts("#unreadable td")[0]})')
    same "$(field '[.title, .injected, .log]')" '["Yield report",0,"<img>.jsonl"]'
    same "$(field '.texts[]')" "$text"$'\n'"$text"$'\n'"$text"
}
