//! The commands and their flags.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Arg, ArgMatches, Args, FromArgMatches, Parser, Subcommand, value_parser};

use super::replay::ReplayArguments;
use super::synthesize::SynthesizeArguments;
use super::terminal::note;
use crate::budget::{Method, Options};
use crate::error::{Error, Result};
use crate::files;
use crate::geometry::{Agreement, Lattice};
use crate::keyword::Keyword;
use crate::model::{Goal, Initial, InitialColors, Lights, Multiplicity, Property, SchedulerKind};
use crate::problem::{Class, Key, MovementKind, Settings, algorithm_names};
use crate::sweep::Shard;

/// A model checker for mobile-robot gathering under adversarial schedules
#[derive(Parser)]
#[command(
    name = "gathercheck",
    version,
    after_help = "Exit status: 0 all hold, or all match `expect`; 1 a violation or a mismatch; 2 bad input or an I/O failure; 3 inconclusive."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check an algorithm, and show a counterexample if there is one
    #[command(
        after_help = "Example: gathercheck check --algorithm nearest --robots 3 --scheduler round-robin --trace cycle.svg"
    )]
    Check(CheckArguments),
    /// Verify a saved trace or certificate against the model
    Replay(ReplayArguments),
    /// Run every problem file in a folder, and compare with `expect`
    Suite(SuiteArguments),
    /// Find an algorithm in a class, or prove that there is none
    #[command(
        after_help = "Example: gathercheck synthesize --class locations --robots 3 --grid 2x1 --scheduler round-robin --out proof"
    )]
    Synthesize(SynthesizeArguments),
    /// Make a table from a problem whose keys have lists or ranges
    #[command(
        after_help = "Example: gathercheck sweep --algorithm castle --robots 3..5 --grid 3x1 --scheduler fair,round-robin"
    )]
    Sweep(SweepArguments),
    /// List the algorithms, schedulers, properties and other words
    List,
    /// Write a commented problem and script to start from
    Init {
        /// Where to write problem.toml and algorithm.rhai
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// Copy a published algorithm from `list`, to edit it
        #[arg(long, value_name = "NAME")]
        from: Option<String>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(super) struct CheckArguments {
    /// Also compute the worst (expected) number of steps to the goal
    #[arg(long)]
    pub worst_steps: bool,
    /// Also compute the worst (expected) number of epochs, in each of which every robot acts
    #[arg(long)]
    pub worst_epochs: bool,
    /// Run only the proofs for the plane, or only the search for a counterexample; with no grid, it means the plane
    #[arg(long, value_name = "METHOD", ignore_case = true, value_parser = method_parser())]
    pub method: Option<Method>,
    /// Say all that was tried in the plane
    #[arg(long, short)]
    pub verbose: bool,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// Save the first counterexample as .json, .dot, .svg, .tex or .html
    #[arg(long, value_name = "OUT", num_args = 1..)]
    pub trace: Vec<PathBuf>,
    /// Save the evidence for every `holds` and finite worst case, which `replay` verifies
    #[arg(long, value_name = "OUT.json")]
    pub certificate: Option<PathBuf>,
    /// Save the explored graph, of up to 500 states
    #[arg(long, value_name = "OUT.dot")]
    pub graph: Option<PathBuf>,
    #[command(flatten)]
    pub figure: super::outputs::FigureArguments,
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Args)]
pub(super) struct SuiteArguments {
    /// A folder of .toml problem files
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Write a README, traces and certificates to this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Make and verify a certificate of each proof for the plane
    #[arg(long)]
    pub certify: bool,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Args)]
pub(super) struct SweepArguments {
    /// The folder for cells, traces and tables [default: the file's name with .sweep]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Find the least bound, up to `bound`, at which each cell fails
    #[arg(long, conflicts_with_all = ["worst_steps", "worst_epochs", "count"])]
    pub least_bound: bool,
    /// Also compute the worst (expected) number of steps
    #[arg(long)]
    pub worst_steps: bool,
    /// Also compute the worst (expected) number of epochs
    #[arg(long)]
    pub worst_epochs: bool,
    /// Also count the rendezvous tables that work
    #[arg(long)]
    pub count: bool,
    /// Compute only every N-th cell, from the I-th, and write no table
    #[arg(long, value_name = "I/N", group = "mode")]
    pub shard: Option<Shard>,
    /// Compute nothing; write a Slurm job array of N shards
    #[arg(long, value_name = "N", group = "mode", value_parser = value_parser!(u32).range(1..))]
    pub slurm: Option<u32>,
    /// Compute nothing; write the table from saved cells, and name the missing ones
    #[arg(long, group = "mode")]
    pub merge: bool,
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct LimitArguments {
    /// Turn off symmetry and every shortcut
    #[arg(long)]
    pub no_reduction: bool,
    /// Worker threads; results do not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The most states that one search stores
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_states: Option<u64>,
    /// The most memory, such as 500MB or 8GiB [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_memory: Option<u64>,
    /// The most time for one problem, such as 30s or 2h
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    pub timeout: Option<Duration>,
    /// The most algorithms that synthesis tries
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_candidates: Option<u64>,
}

pub(super) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl LimitArguments {
    pub fn options(&self) -> Options {
        let Self { no_reduction, max_states, max_memory, timeout, max_candidates, .. } = *self;
        Options {
            no_reduction,
            threads: Some(self.threads.map_or_else(cores, usize::from)),
            max_states,
            max_memory,
            timeout,
            max_candidates,
            ..Options::default()
        }
    }

    /// The flags that give these limits again, but for the threads.
    pub fn to_flags(&self) -> Vec<String> {
        let numbers =
            [("max-states", self.max_states), ("max-memory", self.max_memory), ("max-candidates", self.max_candidates)];
        let numbers = numbers.into_iter().filter_map(|(flag, number)| Some(format!("--{flag}={}", number?)));
        let timeout = self.timeout.map(|timeout| format!("--timeout={}", humantime::format_duration(timeout)));
        numbers.chain(timeout).chain(self.no_reduction.then(|| "--no-reduction".into())).collect()
    }
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let words = Method::ALL.iter().map(|method| PossibleValue::new(method.word()).help(method.summary()));
    PossibleValuesParser::new(words).try_map(|word| Method::from_word(&word).ok_or("unknown method"))
}

fn parse_count(text: &str) -> Result<u64, String> {
    let spelt_out =
        text.to_lowercase().replace(['_', ','], "").replace('k', "e3").replace('m', "e6").replace('g', "e9");
    let count = spelt_out.parse::<crate::geometry::Number>().ok().and_then(|count| u64::try_from(count.to_i64()?).ok());
    count.filter(|&count| count > 0).ok_or_else(|| "give a positive whole number, such as 50000 or 10M".into())
}

pub(super) fn parse_size(text: &str) -> Result<u64, String> {
    text.parse::<bytesize::ByteSize>()
        .ok()
        .map(|size| size.0)
        .filter(|&bytes| bytes >= 1_000_000)
        .ok_or_else(|| "give a size of at least 1MB, such as 500MB or 8GiB".into())
}

pub(super) fn parse_duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .or_else(|| humantime::parse_duration(text).ok())
        .ok_or_else(|| "give a duration, such as 90, 30s, 5m or 2h".into())
}

/// A problem file, and a flag for each key.
pub(super) struct ProblemArguments {
    pub file: Option<PathBuf>,
    pub flags: Vec<(Key, String)>,
}

impl ProblemArguments {
    pub fn settings(&self) -> Result<Settings> {
        if self.file.is_none() && self.flags.is_empty() {
            return Err(Error::new("there is no problem to work on")
                .fix("name a problem file, or give keys as flags; `gathercheck init` writes an example"));
        }
        let mut settings = self.file.as_deref().map(Settings::from_file).transpose()?.unwrap_or_default();
        settings.note.iter().for_each(|text| note(text));
        self.flags.iter().try_for_each(|(key, text)| settings.set_flag(*key, text))?;
        Ok(settings)
    }
}

/// A flag that takes several values also takes a file that follows it. This gives the file back.
pub(super) fn reclaim_file<T: AsRef<OsStr> + Into<PathBuf>>(
    file: &mut Option<PathBuf>,
    values: &mut Vec<T>,
    extension: &str,
) {
    if file.is_none()
        && values.len() > 1
        && values.last().is_some_and(|last| files::extension(last.as_ref().as_ref()) == extension)
    {
        *file = values.pop().map(Into::into);
    }
}

impl Args for ProblemArguments {
    fn augment_args(command: clap::Command) -> clap::Command {
        let file = Arg::new("file")
            .value_name("FILE.toml")
            .value_parser(value_parser!(PathBuf))
            .help("A problem file; flags override its keys");
        let flag = |&key: &Key| {
            let flag = Arg::new(key.word())
                .long(key.word())
                .value_name("VALUE")
                .help(key.summary())
                .help_heading("Problem keys");
            let flag = flag.value_parser(Hinted(key)).hide_possible_values(true).allow_negative_numbers(true);
            match key {
                Key::Properties => flag
                    .long("property")
                    .visible_alias("properties")
                    .value_name("NAME")
                    .num_args(1..)
                    .action(clap::ArgAction::Append),
                Key::Expect => flag.action(clap::ArgAction::Append),
                _ => flag.overrides_with(key.word()),
            }
        };
        command.arg(file).args(Key::ALL.iter().map(flag))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ProblemArguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut file = matches.get_one::<PathBuf>("file").cloned();
        let flag = |&key: &Key| {
            let mut values: Vec<String> = matches.get_many(key.word())?.cloned().collect();
            reclaim_file(&mut file, &mut values, "toml");
            if key == Key::Properties {
                // No property's name has an extension, so these are files too.
                ["json", "rhai"].into_iter().for_each(|extension| reclaim_file(&mut file, &mut values, extension));
            }
            Some((key, values.join(",")))
        };
        let flags = Key::ALL.iter().filter_map(flag).collect();
        Ok(Self { file, flags })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

/// Takes any text, so that flags and files get the same errors, but tells shells the usual words.
#[derive(Clone)]
struct Hinted(Key);

impl TypedValueParser for Hinted {
    type Value = String;

    fn parse_ref(&self, command: &clap::Command, flag: Option<&Arg>, value: &OsStr) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let words = match self.0 {
            Key::Algorithm => algorithm_names(),
            Key::Class => Class::words(),
            Key::Scheduler => SchedulerKind::words(),
            Key::Multiplicity => Multiplicity::words(),
            Key::Movement => MovementKind::words(),
            Key::Initial => Initial::words(),
            Key::InitialColors => InitialColors::words(),
            Key::Grid => vec!["plane"],
            Key::Lattice => Lattice::words(),
            Key::Agreement => Agreement::words(),
            Key::Goal => Goal::words(),
            Key::Lights => Lights::words(),
            Key::Properties => {
                let names = Property::built_in().map(|property| property.to_string());
                return Some(Box::new(names.chain([Property::GATHERING.into()]).map(PossibleValue::new)));
            }
            _ => return None,
        };
        Some(Box::new(words.into_iter().map(PossibleValue::new)))
    }
}
