/* zvbi FILE count|text: libzvbi's CC1 screens, from cc_data at 29.97 frames a second. */

#include <libzvbi.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { CC_COUNT = 20, FRAMES_A_READ = 1024, CC1 = 1 };

static vbi_page page;
static bool changed;

static void on_caption(vbi_event *event, void *unused) {
    (void)unused;
    changed |= event->ev.caption.pgno == CC1;
}

static void print_page(void) {
    for (int row = 0; row < page.rows; row++) {
        for (int column = 0; column < page.columns; column++) {
            unsigned character = page.text[row * page.columns + column].unicode;
            putchar(character < 0x80 ? (int)character : '?');
        }
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    static uint8_t frames[FRAMES_A_READ][CC_COUNT][3];
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    vbi_decoder *decoder = vbi_decoder_new();
    if (!file || !decoder) {
        return 2;
    }
    bool text = strcmp(argv[2], "text") == 0;
    vbi_event_handler_register(decoder, VBI_EVENT_CAPTION, on_caption, NULL);
    vbi_sliced lines[CC_COUNT] = {0};
    long screens = 0;
    double time = 0;
    for (size_t count; (count = fread(frames, sizeof *frames, FRAMES_A_READ, file));) {
        for (size_t frame = 0; frame < count; frame++) {
            int used = 0;
            for (int index = 0; index < CC_COUNT; index++) {
                /* CC1 needs only the valid pairs of field 1. */
                const uint8_t *triplet = frames[frame][index];
                if ((triplet[0] & 7) == 4) {
                    lines[used].id = VBI_SLICED_CAPTION_525;
                    lines[used].line = 21;
                    memcpy(lines[used++].data, triplet + 1, 2);
                }
            }
            vbi_decode(decoder, lines, used, time += 1001.0 / 30000);
            if (changed && vbi_fetch_cc_page(decoder, &page, CC1, true)) {
                screens++;
                if (text) {
                    print_page();
                }
            }
            changed = false;
        }
    }
    printf("%ld\n", screens);
    return 0;
}
