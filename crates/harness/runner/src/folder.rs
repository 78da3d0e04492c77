//! Chooses and locks a run's output folder, and decides whether the run starts afresh or resumes there.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use reknit_harness_records::Metadata;
use reknit_output::{Lock, remark};

const LOCK: &str = ".reknit-lock";

/// Where a run is to go.
pub enum Destination {
    /// A folder that the user chose. It is refused if it holds anything but this run.
    Chosen(PathBuf),
    /// A folder that reknit chose. It is moved aside if it holds anything but an unfinished attempt at this run.
    Default(PathBuf),
}

/// A run's folder, which no other process writes to while this value lives.
pub(crate) struct Folder {
    pub path: PathBuf,
    pub metadata: Metadata,
    _lock: Lock,
}

impl Folder {
    pub fn claim(destination: Destination, new: Metadata) -> Result<Self> {
        let (Destination::Chosen(path) | Destination::Default(path)) = &destination;
        let is_chosen = matches!(destination, Destination::Chosen(_));
        let lock = lock(path)?;
        let obstacle = match Metadata::read(path) {
            Ok(old) => match difference(&old, &new) {
                Some(difference) => difference.to_owned(),
                None if old.finished && !is_chosen => "a finished run".to_owned(),
                None => {
                    let state = if old.is_complete() { "finished already; nothing is timed" } else { "resumed" };
                    remark(format!("the run in {} is {state}", path.display()));
                    // The plan's subject, baseline and labels may have been edited since, and change no timing.
                    let has_changed = old.report != new.report;
                    let metadata = Metadata { report: new.report, ..old };
                    let folder = Self { path: path.clone(), metadata, _lock: lock };
                    if has_changed {
                        folder.save()?;
                    }
                    return Ok(folder);
                }
            },
            Err(reknit_harness_records::Error::NotARun(_)) if is_unused(path)? => {
                new.write(path)?;
                return Ok(Self { path: path.clone(), metadata: new, _lock: lock });
            }
            Err(reknit_harness_records::Error::NotARun(_)) => "files that are not a run".to_owned(),
            Err(error) => format!("a run that cannot be read ({error})"),
        };
        if is_chosen {
            bail!("{} holds {obstacle}; give --out a new or empty folder", path.display());
        }
        drop(lock);
        let aside = move_aside(path)?;
        remark(format!("{} held {obstacle}, now in {}", path.display(), aside.display()));
        Self::claim(Destination::Chosen(path.clone()), new)
    }

    pub fn save(&self) -> Result<()> {
        Ok(self.metadata.write(&self.path)?)
    }
}

fn difference(old: &Metadata, new: &Metadata) -> Option<&'static str> {
    let same_processor =
        old.machine.has_cpu_of(&new.machine) && old.machine.instruction_set == new.machine.instruction_set;
    let differences = [
        (!old.synthetic && new.synthetic, "a run on real data, and this one is synthetic"),
        (old.synthetic && !new.synthetic, "a synthetic run, and this one is on real data"),
        (old.against != new.against, "a run that differs in --against"),
        (old.plan != new.plan, "a run of another plan (other options or graphs, or a changed peer)"),
        (old.binary != new.binary, "a run of another binary"),
        (!same_processor, "a run on another processor"),
    ];
    differences.into_iter().find_map(|(differs, what)| differs.then_some(what))
}

/// Whether the folder is empty, but for what a run leaves that is killed before its first record.
fn is_unused(path: &Path) -> Result<bool> {
    let is_leftover = |name: &str| name == LOCK || name.starts_with(Metadata::FILE);
    Ok(fs::read_dir(path)?.all(|entry| entry.is_ok_and(|entry| is_leftover(&entry.file_name().to_string_lossy()))))
}

fn move_aside(path: &Path) -> Result<PathBuf> {
    let mut names = (1..u32::MAX).map(|number| path.with_extension(format!("old-{number}")));
    let aside = names.find(|name| name.symlink_metadata().is_err()).context("there is no free name")?;
    fs::rename(path, &aside).with_context(|| format!("cannot move {} aside", path.display()))?;
    Ok(aside)
}

fn lock(folder: &Path) -> Result<Lock> {
    let lock = fs::create_dir_all(folder).and_then(|()| Lock::try_take(&folder.join(LOCK)));
    lock.with_context(|| format!("cannot write to the folder {}", folder.display()))?.with_context(|| {
        format!("another reknit is running in {}; wait for it, or give --out another folder", folder.display())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(started: &str) -> Metadata {
        Metadata { started: Some(started.into()), ..Metadata::default() }
    }

    fn others() -> [Metadata; 3] {
        [
            Metadata { plan: "other".into(), ..run("second") },
            Metadata { binary: "other".into(), ..run("second") },
            Metadata { synthetic: true, ..run("second") },
        ]
    }

    #[test]
    fn the_same_unfinished_run_resumes_but_never_twice_at_once() {
        for destination in [Destination::Chosen, Destination::Default] {
            let folder = tempfile::tempdir().unwrap();
            let claim = |started| Folder::claim(destination(folder.path().to_owned()), run(started));
            let first = claim("first").unwrap();
            assert!(claim("second").err().unwrap().to_string().contains("another reknit"));
            drop(first);
            assert_eq!(claim("third").unwrap().metadata, run("first"));
        }
    }

    #[test]
    fn a_chosen_folder_with_another_run_is_refused_and_kept() {
        let folder = tempfile::tempdir().unwrap();
        run("first").write(folder.path()).unwrap();
        for other in others() {
            assert!(Folder::claim(Destination::Chosen(folder.path().to_owned()), other).is_err());
        }
        assert_eq!(Metadata::read(folder.path()).unwrap(), run("first"));
    }

    #[test]
    fn a_run_does_not_resume_on_another_generation_of_the_same_name() {
        let on = |generation: Option<&str>| {
            let mut run = run("first");
            run.machine.cpu_generation = generation.map(Into::into);
            run
        };
        assert_eq!(difference(&on(Some("23")), &on(Some("25"))), Some("a run on another processor"));
        assert_eq!(difference(&on(Some("25")), &on(Some("25"))), None);
        assert_eq!(difference(&on(None), &on(Some("25"))), None);
    }

    #[test]
    fn a_chosen_folder_of_other_files_is_left_as_it_is() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("README.md"), "mine").unwrap();
        assert!(Folder::claim(Destination::Chosen(folder.path().to_owned()), run("first")).is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn the_default_folder_moves_every_other_run_aside() {
        let parent = tempfile::tempdir().unwrap();
        let path = parent.path().join("quick");
        let finished = Metadata { finished: true, ..run("second") };
        for (old, number) in others().into_iter().chain([finished]).zip(1..) {
            old.write(&path).unwrap();
            assert_eq!(Folder::claim(Destination::Default(path.clone()), run("new")).unwrap().metadata, run("new"));
            assert_eq!(Metadata::read(&parent.path().join(format!("quick.old-{number}"))).unwrap(), old);
        }
    }
}
