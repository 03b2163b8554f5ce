//! The files that are read.

use std::fs;

use anyhow::Result;
use ccproof_model::Settings;
use ccproof_reference::carriage::Format;

use crate::programme::{Programme, ROWS_AN_HOUR, Style};
use crate::workshop::{Workshop, output};

/// The video is one clip of 9.5 s, repeated.
const CLIP: Programme = Programme { style: Style::PopOn, rows: 10, loops: 10 };
/// Noise makes the encoder spend a broadcast's bit rate on picture data, and not on stuffing.
const ENCODING: &str = "-f lavfi -i testsrc2=size=1920x1080:rate=30000/1001 \
    -filter_complex [0]scale=1920:1080,setsar=1[captions];[captions][1]overlay=shortest=1,noise=alls=12:allf=t \
    -c:v mpeg2video -g 15 -bf 2 -b:v 16M -maxrate 16M -bufsize 4M -a53cc 1";

pub struct Input {
    /// In the workshop's folder.
    pub name: String,
    pub programme: Programme,
    pub bytes: u64,
}

impl Input {
    /// `scale` multiplies the usual length.
    pub fn make(shop: &Workshop, format: Format, style: Style, scale: u64) -> Result<Self> {
        let hours = |hours: u64| Programme { style, rows: ROWS_AN_HOUR * hours * scale, loops: 1 };
        let programme = match format {
            Format::Ts => Programme { loops: CLIP.loops * scale, ..CLIP },
            Format::Mcc => hours(6),
            _ => hours(24),
        };
        let name = format!("{style:?}-{scale}.{}", format.extension()).to_lowercase();
        if !shop.path(&name).exists() {
            let part = format!("part-{name}");
            match format {
                Format::Ts => video(shop, programme.loops, &part)?,
                _ => programme.write(format, &settings(shop)?, &shop.path(&part))?,
            }
            fs::rename(shop.path(&part), shop.path(&name))?;
        }
        Ok(Self { bytes: fs::metadata(shop.path(&name))?.len(), name, programme })
    }
}

fn settings(shop: &Workshop) -> Result<Settings> {
    let (path, mut settings) = (shop.path("notice.mcc"), Settings::default());
    fs::write(&path, "File Format=MacCaption_MCC V1.0\n// A stand-in for the permission notice\n")?;
    settings.set("notice", path.to_string_lossy());
    Ok(settings)
}

fn video(shop: &Workshop, loops: u64, name: &str) -> Result<()> {
    if !shop.path("clip.ts").exists() {
        CLIP.write(Format::Ts, &Settings::default(), &shop.path("captions.ts"))?;
        output(&mut shop.ffmpeg(&format!("-i captions.ts {ENCODING} part-clip.ts")))?;
        fs::rename(shop.path("part-clip.ts"), shop.path("clip.ts"))?;
    }
    output(&mut shop.ffmpeg(&format!("-stream_loop {} -i clip.ts -c copy {name}", loops - 1)))?;
    Ok(())
}
