# Reads measured.txt and then an lcov file, and prints a table of line coverage.

function percent(hit, found) {
    return found ? sprintf("%.1f%%", int(1000 * hit / found) / 10) : "none"
}

function part_of(file,    path) {
    for (path in parts) {
        if (index(file, path) == 1) return parts[path]
    }
    return ""
}

FNR == NR && /^(#|$)/ { next }

FNR == NR {
    split($0, halves, ": ")
    names[++count] = halves[1]
    for (i = 1; i <= split(halves[2], words, " "); i++) {
        parts[words[i]] = halves[1]
        paths[halves[1]] = paths[halves[1]] " `" words[i] "`"
    }
    next
}

/^SF:/ { sub(/.*\/harness\//, ""); part = part_of($0) }
part && /^LF:/ { found[part] += substr($0, 4); all_found += substr($0, 4) }
part && /^LH:/ { hit[part] += substr($0, 4); all_hit += substr($0, 4) }

END {
    print "| Part | Lines | Reached | Coverage | Files |"
    print "|---|--:|--:|--:|---|"
    for (i = 1; i <= count; i++) {
        part = names[i]
        printf "| %s | %d | %d | %s |%s |\n", part, found[part], hit[part], percent(hit[part], found[part]), paths[part]
    }
    printf "| All | %d | %d | %s | |\n", all_found, all_hit, percent(all_hit, all_found)
}
