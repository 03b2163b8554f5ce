/* libzvbi on ccproof's pipe protocol (docs/decoders.md).
 *
 * To plug in another C decoder, keep main() and rewrite start(), feed() and print_screen(). */

#include <libzvbi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 15, COLUMNS = 32, XDS = 0 };

static vbi_decoder *decoder;
static int page_number; /* 1-4 for CC1-CC4, 5-8 for T1-T4, or XDS */
static long pairs_fed;
static vbi_page shown;
static const vbi_program_info *program;
static vbi_program_info reported;

static const char *boolean(int value) { return value ? "true" : "false"; }

/* One character of a JSON string. */
static void print_character(unsigned unicode) { printf("\\u%04x", unicode); }

static void print_span(int start, vbi_char cell) {
    static const char *const colors[] = {"000000", "ff0000", "00ff00", "ffff00",
                                         "0000ff", "ff00ff", "00ffff", "ffffff"};
    static const char *const opacities[] = {"transparent", "transparent", "translucent", "solid"};
    printf("{\"start\":%d,\"length\":1,\"fg\":\"#%s\",\"bg\":\"#%s\",", start,
           colors[cell.foreground & 7], colors[cell.background & 7]);
    printf("\"fg_opacity\":\"%s\",\"bg_opacity\":\"%s\",\"italic\":%s,\"underline\":%s}",
           cell.flash ? "flash" : "solid", opacities[cell.opacity & 3], boolean(cell.italic),
           boolean(cell.underline));
}

/* Prints the screen if it has changed. */
static void print_screen(long frame) {
    vbi_page page;
    if (!vbi_fetch_cc_page(decoder, &page, page_number, 1) ||
        memcmp(page.text, shown.text, sizeof page.text) == 0)
        return;
    shown = page;

    const char *comma = "";
    printf("{\"frame\":%ld,\"rows\":[", frame);
    for (int row = 0; row < ROWS; row++) {
        /* A page has a margin cell on each side, so an index is a column's number. */
        const vbi_char *cells = &page.text[row * page.columns];
        int first = 1, last = COLUMNS;
        while (first <= last && cells[first].unicode == ' ') first++;
        while (first <= last && cells[last].unicode == ' ') last--;
        if (first > last) continue;

        printf("%s{\"row\":%d,\"column\":%d,\"text\":\"", comma, row + 1, first);
        for (int column = first; column <= last; column++) print_character(cells[column].unicode);
        printf("\",\"spans\":[");
        for (int column = first; column <= last; column++) {
            if (column > first) putchar(',');
            print_span(column - first, cells[column]);
        }
        printf("]}");
        comma = ",";
    }
    puts("]}");
}

static void print_rating(void) {
    static const char *const systems[] = {"", "mpa", "us-tv", "ca-en", "ca-fr"};
    const char *age = vbi_rating_string(program->rating_auth, program->rating_id);
    /* libzvbi has words of its own for "no rating". */
    if (program->rating_auth == VBI_RATING_AUTH_MPAA && program->rating_id == 7) age = "Not Rated";
    if (program->rating_auth == VBI_RATING_AUTH_TV_US && program->rating_id % 7 == 0) age = "None";
    if (program->rating_auth >= VBI_RATING_AUTH_TV_CA_EN && program->rating_id == 0) age = "E";
    if (!age) age = "";

    const char *flags[4];
    int count = 0;
    if (program->rating_dlsv & VBI_RATING_D) flags[count++] = "D";
    if (program->rating_dlsv & VBI_RATING_L) flags[count++] = "L";
    if (program->rating_dlsv & VBI_RATING_S) flags[count++] = "S";
    if (program->rating_dlsv & VBI_RATING_V) flags[count++] = strcmp(age, "TV-Y7") ? "V" : "FV";

    printf("\"type\":\"rating\",\"system\":\"%s\",", systems[program->rating_auth]);
    printf("\"rating\":\"%s\",\"flags\":[", age);
    for (int i = 0; i < count; i++) printf("%s\"%s\"", i ? "," : "", flags[i]);
    printf("],\"name\":\"%s", age);
    for (int i = 0; i < count; i++) printf("%c%s", i ? ',' : '-', flags[i]);
    puts("\"}");
}

/* Prints the current programme's title and rating if they have changed. */
static void print_records(long frame) {
    if (program->title[0] && strcmp((const char *)program->title, (const char *)reported.title)) {
        printf("{\"frame\":%ld,\"class\":\"current\",\"type\":\"title\",\"text\":\"", frame);
        for (const signed char *byte = program->title; *byte; byte++) print_character(*byte);
        puts("\"}");
    }
    if (program->rating_auth != VBI_RATING_AUTH_NONE &&
        (program->rating_auth != reported.rating_auth || program->rating_id != reported.rating_id ||
         program->rating_dlsv != reported.rating_dlsv)) {
        printf("{\"frame\":%ld,\"class\":\"current\",", frame);
        print_rating();
    }
    reported = *program;
}

/* Takes one pair of field 1 or 2, with its parity bits. */
static void feed(int field, unsigned char first, unsigned char second) {
    vbi_sliced line = {VBI_SLICED_CAPTION_525, field == 1 ? 21 : 284, {first, second}};
    /* libzvbi takes any step but about 1/30 s for lost frames, so the clock counts calls. */
    vbi_decode(decoder, &line, 1, ++pairs_fed / 30.0);
}

static void on_event(vbi_event *event, void *unused) {
    (void)unused;
    if (event->type == VBI_EVENT_PROG_INFO && !event->ev.prog_info->future)
        program = event->ev.prog_info;
}

/* libzvbi announces a packet only when it comes again, which CTA-608-E leaves open. The event
 * points to the decoder's own record of the programme, so one is drawn out with a harmless packet
 * (description row 8, "-"), and the record is watched from then on. */
static void find_program(void) {
    program = NULL;
    for (int copy = 0; copy < 2; copy++) {
        feed(2, 0x01, 0x97);
        feed(2, 0xad, 0x80);
        feed(2, 0x8f, 0x2c);
    }
    if (!program) {
        fputs("libzvbi announced no programme\n", stderr);
        exit(1);
    }
    reported = *program;
}

static void start(const char *channel) {
    if (decoder) vbi_decoder_delete(decoder);
    decoder = vbi_decoder_new();
    int events = VBI_EVENT_CAPTION | VBI_EVENT_PROG_INFO;
    if (!decoder || !vbi_event_handler_register(decoder, events, on_event, NULL)) exit(1);
    memset(&shown, 0, sizeof shown);

    if (sscanf(channel, "CC%d", &page_number) == 1) return;
    if (sscanf(channel, "T%d", &page_number) == 1) {
        page_number += 4;
        return;
    }
    page_number = XDS;
    find_program();
}

int main(int argc, char **argv) {
    if (argc > 1 && strcmp(argv[1], "--version") == 0) {
        unsigned major, minor, micro;
        vbi_version(&major, &minor, &micro);
        printf("%u.%u.%u\n", major, minor, micro);
        return 0;
    }

    char *line = NULL, channel[16];
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        const char *hex = strstr(line, "\"cc_data\":\"");
        long frame;
        if (sscanf(line, "{\"event\":\"start\",\"protocol\":1,\"case\":\"%*[^\"]\",\"channel\":\"%15[^\"]",
                   channel) == 1) {
            start(channel);
        } else if (hex && sscanf(line, "{\"event\":\"data\",\"frame\":%ld", &frame) == 1) {
            unsigned char entry[3];
            hex += strlen("\"cc_data\":\"");
            for (; sscanf(hex, "%2hhx%2hhx%2hhx", &entry[0], &entry[1], &entry[2]) == 3; hex += 6) {
                int valid = entry[0] & 4, type = entry[0] & 3;
                if (valid && type < 2) feed(type + 1, entry[1], entry[2]);
            }
            if (page_number == XDS) print_records(frame);
            else print_screen(frame);
        } else if (strstr(line, "{\"event\":\"end\"") == line) {
            puts("{\"event\":\"done\"}");
            fflush(stdout);
        }
    }
    free(line);
    return 0;
}
