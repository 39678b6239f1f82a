// SPDX-License-Identifier: GPL-2.0-only

#include "te-solver-fixtures.h"

#include "ns3/te-child-process.h"
#include "ns3/te-input-error.h"
#include "ns3/te-linear-program.h"

#include <array>
#include <cmath>
#include <csignal>
#include <gmock/gmock.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::te
{
namespace
{

using Status = LinearProgram::Status;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
constexpr double INFINITE = LinearProgram::INFINITE;

/// Minimise x subject to 3x >= 1.
LinearProgram
MakeThird()
{
    LinearProgram program;
    const uint32_t x = program.AddVariable(0, INFINITE, 1);
    program.AddRow({{x, 1}, {x, 2}}, 1, INFINITE);
    return program;
}

TEST(LinearProgram, KeepsFullPrecisionAndSumsRepeatedTerms)
{
    const auto solution = MakeThird().Solve(SOLVER_TIME);
    ASSERT_EQ(solution.status, Status::OPTIMAL) << solution.message;
    EXPECT_NEAR(solution.objective, 1.0 / 3, 1e-15);
    EXPECT_NEAR(solution.values.at(0), 1.0 / 3, 1e-15);
    EXPECT_NEAR(solution.duals.at(0), 1.0 / 3, 1e-15);
}

TEST(LinearProgram, HonoursEveryKindOfBoundOnVariablesAndRows)
{
    struct Case
    {
        double lower;
        double upper;
        double cost;
    };

    LinearProgram program;
    program.AddRow({}, -INFINITE, INFINITE);
    std::vector<double> values;
    std::vector<double> duals{0};
    for (const auto& [lower, upper, cost] : std::vector<Case>{{-INFINITE, -2, -1},
                                                              {-3, INFINITE, 1},
                                                              {-5, -4, 1},
                                                              {-5, 4, -2},
                                                              {0, 0, -1},
                                                              {7, 7, 3}})
    {
        program.AddVariable(lower, upper, cost);
        program.AddRow({{program.AddVariable(-INFINITE, INFINITE, cost), 1}}, lower, upper);
        values.insert(values.end(), 2, cost > 0 ? lower : upper);
        duals.push_back(cost);
    }
    const auto solution = program.Solve(SOLVER_TIME);
    EXPECT_THAT(solution.values, Pointwise(DoubleNear(1e-12), values)) << solution.message;
    EXPECT_THAT(solution.duals, Pointwise(DoubleNear(1e-12), duals));
}

TEST(LinearProgram, SolvesWithoutRowsOrVariables)
{
    LinearProgram program;
    EXPECT_EQ(program.Solve(SOLVER_TIME).status, Status::OPTIMAL);
    program.AddVariable(0, 2, -1);
    EXPECT_EQ(program.Solve(SOLVER_TIME).objective, -2);
}

TEST(LinearProgram, TellsInfeasibleFromUnbounded)
{
    LinearProgram infeasible = MakeThird();
    infeasible.AddRow({{0, 1}}, -1, 0);
    EXPECT_EQ(infeasible.Solve(SOLVER_TIME).status, Status::INFEASIBLE);

    LinearProgram unbounded = MakeThird();
    unbounded.AddRow({{0, 1}, {unbounded.AddVariable(0, INFINITE, -2), -1}}, 0, 0);
    EXPECT_EQ(unbounded.Solve(SOLVER_TIME).status, Status::UNBOUNDED);
}

TEST(LinearProgram, RejectsBadNumbers)
{
    LinearProgram program = MakeThird();
    EXPECT_THROW(program.AddVariable(1, 0), InputError);
    EXPECT_THROW(program.AddVariable(0, 1, NAN), InputError);
    EXPECT_THROW(program.AddRow({{0, INFINITE}}, 0, 1), InputError);
    EXPECT_THROW(program.AddRow({{1, 1}}, 0, 1), InputError);
    EXPECT_EQ(program.GetVariableCount(), 1U);
    EXPECT_EQ(program.GetRowCount(), 1U);
}

TEST(LinearProgram, NamesTheMissingSolver)
{
    const ReplacedSolver none;
    const auto solution = MakeThird().Solve(SOLVER_TIME);
    EXPECT_EQ(solution.status, Status::NO_SOLVER);
    EXPECT_THAT(solution.message, HasSubstr("coinor-clp"));
}

TEST(LinearProgram, ReportsASolverThatBreaks)
{
    {
        const ReplacedSolver broken("echo banner; echo out of memory >&2; exit 1");
        const auto solution = MakeThird().Solve(SOLVER_TIME);
        EXPECT_EQ(solution.status, Status::FAILED);
        EXPECT_THAT(solution.message, HasSubstr("'out of memory'"));
    }
    const ReplacedSolver silent("echo; echo Optimal objective 1");
    EXPECT_THAT(MakeThird().Solve(SOLVER_TIME).message, HasSubstr("incomplete"));
}

TEST(LinearProgram, StopsTheSolverAtTheTimeLimit)
{
    const ReplacedSolver slow("exec sleep 100");
    EXPECT_EQ(MakeThird().Solve(0.05).status, Status::TIMED_OUT);
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
}

#ifdef __linux__
TEST(ChildProcess, DiesWithAParentThatIsKilled)
{
    // The child announces itself on a pipe, which closes once it and its parent are both gone.
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    const pid_t parent = fork();
    ASSERT_GE(parent, 0);
    if (parent == 0)
    {
        // More output than a pipe holds, so that the parent has begun to wait by the announcement.
        RunChild({"sh",
                  "-c",
                  "head -c 2000000 /dev/zero; echo >/dev/fd/" + std::to_string(ends[1]) +
                      "; exec sleep 60"},
                 SOLVER_TIME);
        _exit(0);
    }
    close(ends[1]);
    char byte = 0;
    EXPECT_EQ(read(ends[0], &byte, 1), 1);
    kill(parent, SIGKILL);
    waitpid(parent, nullptr, 0);
    pollfd request{ends[0], POLLIN, 0};
    EXPECT_EQ(poll(&request, 1, 30'000), 1);
    EXPECT_EQ(request.revents, POLLHUP);
    close(ends[0]);
}
#endif

} // namespace
} // namespace ns3::te
