#include "transport/companion/subprocess.hpp"

#include "common.hpp"
#include "interruptions.hpp"

namespace dispmc::companion {
namespace {

using End = Outcome::End;

TEST(Subprocess, ArgumentsMeetNoShellAndSignalsDoNotMatter) {
    const Interruptions interruptions;
    const Outcome outcome = run_program({"printf", "%s|", "a b", "$HOME;`id`", "*"}, 60s);
    EXPECT_EQ(outcome.end, End::succeeded);
    EXPECT_EQ(outcome.output, "a b|$HOME;`id`|*|");
}

TEST(Subprocess, AnExitStatusOrASignalIsAFailureWithItsOutput) {
    const Outcome outcome = run_program({"sh", "-c", "cat; echo why >&2; exit 1"}, 60s);
    EXPECT_EQ(outcome.end, End::failed);
    EXPECT_EQ(outcome.output, "why\n");
    EXPECT_EQ(run_program({"sh", "-c", "kill -9 $$"}, 60s).end, End::killed);
}

TEST(Subprocess, OneThatHangsOrBabblesIsEnded) {
    EXPECT_EQ(run_program({"sleep", "1000"}, 50ms).end, End::timed_out);
    EXPECT_EQ(run_program({"sh", "-c", "exec sleep 1000 >&- 2>&-"}, 50ms).end, End::timed_out);
    const Outcome babble = run_program({"yes"}, 100ms);
    EXPECT_EQ(babble.end, End::timed_out);
    EXPECT_LE(babble.output.size(), 16384U);
}

TEST(Subprocess, AMissingProgramSaysSo) {
    EXPECT_EQ(run_program({"/nowhere/avrdude"}, 60s).end, End::not_started);
}

}  // namespace
}  // namespace dispmc::companion
