#pragma once

#include <memory>
#include <string>
#include <vector>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// `policy`, made for products in the order of `names`, for a plant that lists them in any order.
/// Throws InputError if the products are not the same.
std::unique_ptr<Policy> match_by_name(std::unique_ptr<Policy> policy,
                                      const std::vector<std::string>& names, const Plant& plant);

/// The plant's index of each name. Throws InputError unless the names are the plant's, each once.
std::vector<int> indices_in_plant(const std::vector<std::string>& names, const Plant& plant);

}  // namespace selsp
