//! The command lines in the manual do what it says.

use super::*;
use crate::support::root;

/// Each `$ polder` line in a page, with the lines shown below it.
fn transcripts(page: &str) -> Vec<(String, Vec<String>)> {
    let text = std::fs::read_to_string(root().join("docs").join(page)).unwrap();
    let transcript = |block: &str| {
        let mut lines = block.lines().take_while(|line| !line.starts_with("```")).map(str::to_owned);
        (lines.next().unwrap(), lines.filter(|line| !line.is_empty() && line != "…").collect())
    };
    text.split("\n$ polder ").skip(1).map(transcript).collect()
}

/// The last bits of an error bound depend on the machine.
fn without_error(line: &str) -> &str {
    line.split(", exact").next().unwrap()
}

#[test]
fn the_transcripts_are_what_the_command_prints() {
    let all = ["command.md", "design-questions.md", "sewage.md"].map(transcripts).concat();
    assert!(all.len() > 10);
    for (line, shown) in all {
        let run = run(&line);
        let printed = format!("{}{}", run.stdout, run.stderr);
        for expected in shown {
            assert!(
                printed.lines().any(|line| without_error(line) == without_error(&expected)),
                "polder {line}\n{printed}\nlacks\n{expected}"
            );
        }
    }
}

#[test]
fn one_command_redraws_each_figure_of_the_sewage_paper() {
    let page = std::fs::read_to_string(root().join("docs/sewage.md")).unwrap();
    let commands: Vec<_> =
        page.lines().filter_map(|line| line.strip_prefix("polder ")?.split_once(" --plot ")).collect();
    assert_eq!(commands.len(), 6);
    for (line, file) in commands {
        assert!(plotted(line, "", file).contains(&"survives (probability)".to_owned()), "{line}");
    }
}
