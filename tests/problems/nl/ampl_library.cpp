#include "problems/nl/ampl_library.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

// Last, because its macros take over many common words.
#include <asl.h>

namespace mingle::tests {

AmplModel::AmplModel(const std::string& file) : library_(ASL_alloc(ASL_read_fg)) {
  library_->i.return_nofile_ = 1;
  FILE* stream = jac0dim_ASL(library_, file.c_str(), static_cast<ftnlen>(file.size()));
  if (stream == nullptr || fg_read_ASL(library_, stream, ASL_return_read_err) != 0) {
    throw std::runtime_error("the AMPL solver library cannot read " + file);
  }
}

AmplModel::~AmplModel() { ASL_free(&library_); }

size_t AmplModel::variable_count() const { return library_->i.n_var_; }
size_t AmplModel::row_count() const { return library_->i.n_con_; }
bool AmplModel::maximises() const { return library_->i.n_obj_ > 0 && library_->i.objtype_[0] != 0; }

size_t AmplModel::integer_count() const {
  const Edaginfo& info = library_->i;
  return info.nbv_ + info.niv_ + info.nlvbi_ + info.nlvci_ + info.nlvoi_;
}

std::pair<double, double> AmplModel::variable_bounds(size_t variable) const {
  return {library_->i.LUv_[2 * variable], library_->i.LUv_[2 * variable + 1]};
}

std::pair<double, double> AmplModel::row_bounds(size_t row) const {
  return {library_->i.LUrhs_[2 * row], library_->i.LUrhs_[2 * row + 1]};
}

double AmplModel::value(size_t function, double* point) {
  fint error = 0;
  double result = 0;
  if (function < row_count()) {
    result = library_->p.Conival(library_, static_cast<int>(function), point, &error);
  } else if (library_->i.n_obj_ > 0) {
    result = library_->p.Objval(library_, 0, point, &error);
  }
  return error == 0 ? result : std::numeric_limits<double>::quiet_NaN();
}

bool AmplModel::gradient(size_t function, double* point, double* dense) {
  fint error = 0;
  std::fill_n(dense, variable_count(), 0.0);
  if (function < row_count()) {
    library_->p.Congrd(library_, static_cast<int>(function), point, dense, &error);
  } else if (library_->i.n_obj_ > 0) {
    library_->p.Objgrd(library_, 0, point, dense, &error);
  }
  return error == 0;
}

bool AmplModel::evaluate(double* point, double* values) {
  fint error = 0;
  library_->p.want_derivs_ = 0;
  library_->p.Xknown(library_, point, &error);
  if (error == 0 && row_count() > 0) library_->p.Conval(library_, point, values, &error);
  if (error == 0 && library_->i.n_obj_ > 0) {
    values[row_count()] = library_->p.Objval(library_, 0, point, &error);
  }
  library_->i.x_known = 0;
  library_->p.want_derivs_ = 1;
  return error == 0;
}

}  // namespace mingle::tests
