// SPDX-License-Identifier: GPL-2.0-only

// A new algorithm, compared with the built-in ones. All options of multipath-te-run work here.

#include "ns3/multipath-controller.h"
#include "ns3/multipath-te-runner.h"

#include <algorithm>

using namespace ns3;

/// Each period, moves a twentieth of the traffic to the path whose busiest link is least busy.
class LeastBusyRouting : public MultipathController
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("LeastBusy").SetParent<MultipathController>().AddConstructor<LeastBusyRouting>();
        return tid;
    }

  private:
    void Update(uint32_t period) override
    {
        for (size_t pair = 0; pair < GetNPairs(); ++pair)
        {
            std::vector<double> shares = GetPair(pair).shares;
            std::vector<float> busiest(shares.size());
            for (size_t path = 0; path < shares.size(); ++path)
            {
                for (uint32_t link : GetPair(pair).paths[path].links)
                {
                    const te::LinkReport* report = GetLinks().GetLatest(link); // Null if none yet.
                    busiest[path] = std::max(busiest[path], report ? report->utilization : 1);
                }
                shares[path] *= 0.95;
            }
            shares[std::min_element(busiest.begin(), busiest.end()) - busiest.begin()] += 0.05;
            SetShares(pair, shares);
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(LeastBusyRouting);

int
main(int argc, char* argv[])
{
    // Later options override earlier ones.
    std::vector<std::string> options{"--traffic=fluid", "--duration=200"};
    options.emplace_back("--algorithm=LeastBusy,spsa,measured-slope,shortest-path");
    options.insert(options.end(), argv + 1, argv + argc);
    return RunMultipathTe(options);
}
