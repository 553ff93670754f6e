#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

namespace dispmc {

/// Seeded, so that every run tries the same cases. Set RC_PARAMS to try others.
template <typename Property>
void expect_property(const Property& property) {
    setenv("RC_PARAMS", "seed=14489 max_success=3000", 0);
    EXPECT_TRUE(rc::check(property));
}

/// From `least` to `most`, evenly at every test size.
template <typename Integer>
Integer any_of(Integer least, Integer most) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<Integer>(least, most + 1));
}

}  // namespace dispmc
