// SPDX-License-Identifier: GPL-2.0-only

#ifndef TE_SOLVER_FIXTURES_H
#define TE_SOLVER_FIXTURES_H

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <gtest/gtest.h>
#include <string>

namespace ns3::te
{

/// Ample time for the solver, in seconds.
constexpr double SOLVER_TIME = 60;

/// While it lives, the PATH holds no `clp`, or a shell script in its place.
class ReplacedSolver
{
  public:
    /// @param script The commands of the stand-in; empty for no program at all.
    explicit ReplacedSolver(const std::string& script = "")
    {
        EXPECT_NE(mkdtemp(m_folder.data()), nullptr);
        if (const char* path = std::getenv("PATH"))
        {
            m_path = path;
        }
        if (!script.empty())
        {
            std::ofstream(m_folder + "/clp") << "#!/bin/sh\nPATH='" << m_path << "'\n"
                                             << script << '\n';
            std::filesystem::permissions(m_folder + "/clp", std::filesystem::perms::owner_all);
        }
        setenv("PATH", m_folder.c_str(), 1);
    }

    ~ReplacedSolver()
    {
        setenv("PATH", m_path.c_str(), 1);
        std::error_code ignored;
        std::filesystem::remove_all(m_folder, ignored);
    }

  private:
    std::string m_folder{testing::TempDir() + "te-solver-XXXXXX"}; ///< The only one on the PATH.
    std::string m_path;                                            ///< The PATH to restore.
};

} // namespace ns3::te

#endif // TE_SOLVER_FIXTURES_H
